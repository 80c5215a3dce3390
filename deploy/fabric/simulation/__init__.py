"""The generated Verilog under Verilator, between models of the codec, the processor and a serial port."""
