/* The two engines, and the messages that carry their answers. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "generated/chord_tables.h"
#include "generated/stream.h"

#define PITCH_CLASSES 12

/* These take the latest samples and fill in a profile. A size_t is a row of the engine's labels. */
size_t pcp_push(const float frame[PCP_FRAME_SAMPLES], float profile[PITCH_CLASSES]);
void front_end_push(const float frame[LSTM_FRAME_SAMPLES], float features[FEATURES],
                    float profile[PITCH_CLASSES]);
size_t decision_push(const float probabilities[CLASSES]);

/* `label` is a row of PCP_LABELS or LSTM_LABELS: the bytes from engine to mask. */
void send_chord(uint32_t time_ms, const uint16_t label[LABEL_BYTES], const float profile[PITCH_CLASSES]);
void send_end(uint32_t time_ms);
