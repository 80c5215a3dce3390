"""What the causal chord network learns from."""
