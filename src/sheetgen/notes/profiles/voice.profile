{
  "format": "sheetgen-profile",
  "version": 1,
  "name": "voice",
  "lowest_midi": 36,
  "highest_midi": 88,
  "voices": 1,
  "harmonic_weights": [1.0, 0.8, 0.6, 0.4],
  "onset_delay_s": 0.068,
  "buffer_s": 0.091,
  "offset_threshold": 0.15,
  "offset_harmonics": 4,
  "on_threshold": 0.4,
  "off_threshold": 0.4,
  "bank": "any"
}
