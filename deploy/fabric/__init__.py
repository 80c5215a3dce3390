"""Designs for the Zynq's programmable logic, in Amaranth: see docs/fabric.md and docs/note-detector.md."""
