{
  "format": "sheetgen-profile",
  "version": 1,
  "name": "violin",
  "lowest_midi": 55,
  "highest_midi": 108,
  "voices": 4,
  "harmonic_weights": [0.8, 1.0, 0.6, 0.4],
  "onset_delay_s": 0.068,
  "buffer_s": 0.091,
  "offset_threshold": 0.15,
  "offset_harmonics": 4,
  "on_threshold": 0.4,
  "off_threshold": 0.4,
  "bank": "violin"
}
