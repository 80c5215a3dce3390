"""What the designs share: the codec's two buses, the UART with the protocol's frames, and AXI."""
