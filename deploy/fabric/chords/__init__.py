"""The PCP chord engine in hardware. `reference` says what the other modules compute."""
