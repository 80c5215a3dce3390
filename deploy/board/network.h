/* The ONNX model, compiled into generated/network.c. */
#pragma once

/* One frame. The recurrent state starts at zero and is kept inside. */
void network_step(const float *input, float *output);
