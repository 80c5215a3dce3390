# @package _global_
# The causal separator, for the Zybo's processor.
defaults:
  - override /model: sep_causal
  - override /data: multitracks

name: sep_causal
trainer:
  max_steps: 1500
  val_check_interval: 250
