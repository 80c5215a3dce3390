# @package _global_
defaults:
  - override /model: chord_live
  - override /data: live

name: chord_live
trainer:
  max_steps: 9000
  val_check_interval: 500
