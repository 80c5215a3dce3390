{
  "format": "sheetgen-profile",
  "version": 1,
  "name": "bass",
  "lowest_midi": 23,
  "highest_midi": 67,
  "voices": 4,
  "harmonic_weights": [0.8, 1.0, 0.6, 0.4],
  "onset_delay_s": 0.068,
  "buffer_s": 0.091,
  "offset_threshold": 0.15,
  "offset_harmonics": 4,
  "on_threshold": 0.4,
  "off_threshold": 0.4,
  "bank": "bass"
}
