"""Data-set readers, rendering, augmentation and data modules."""
