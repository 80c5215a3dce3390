"""Songs whose words people have timed."""
