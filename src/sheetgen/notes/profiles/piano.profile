{
  "format": "sheetgen-profile",
  "version": 1,
  "name": "piano",
  "lowest_midi": 21,
  "highest_midi": 108,
  "voices": 10,
  "harmonic_weights": [1.0, 0.8, 0.4],
  "onset_delay_s": 0.068,
  "buffer_s": 0.091,
  "offset_threshold": 0.08,
  "offset_harmonics": 3,
  "on_threshold": 0.4,
  "off_threshold": 0.4,
  "bank": "piano"
}
