"""The small note detector, after Sugiarto and Ortega-Sanchez, "FPGA Implementation of Musical Notes
Recognition for Automatic Transcription System". The `*_reference` modules say what the others compute.
"""
