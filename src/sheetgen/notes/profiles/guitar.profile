{
  "format": "sheetgen-profile",
  "version": 1,
  "name": "guitar",
  "lowest_midi": 38,
  "highest_midi": 88,
  "voices": 6,
  "harmonic_weights": [1.0, 0.8, 0.4],
  "onset_delay_s": 0.068,
  "buffer_s": 0.091,
  "offset_threshold": 0.25,
  "offset_harmonics": 3,
  "on_threshold": 0.4,
  "off_threshold": 0.4,
  "bank": "guitar"
}
