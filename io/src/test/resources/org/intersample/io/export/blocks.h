/* The blocks that the coefficient tables are for, written from their documented equations and arithmetic. */
#include <stdint.h>
#include <stdio.h>

static inline float biquads_f32(int stages, const float *c, float *s, float x)
{
    for (; stages > 0; --stages, c += 5, s += 4) {
        const float y = c[0] * x + c[1] * s[0] + c[2] * s[1] + c[3] * s[2] + c[4] * s[3];
        s[1] = s[0], s[0] = x, s[3] = s[2], x = s[2] = y;
    }
    return x;
}

/* Truncates, and wraps. */
static inline int32_t biquads_q31(int stages, const int32_t *c, int shift, int32_t *s, int32_t x)
{
    for (; stages > 0; --stages, c += 5, s += 4) {
        const int64_t sum = (int64_t)c[0] * x + (int64_t)c[1] * s[0] + (int64_t)c[2] * s[1]
            + (int64_t)c[3] * s[2] + (int64_t)c[4] * s[3];
        s[1] = s[0], s[0] = x, s[3] = s[2], x = s[2] = (int32_t)(sum >> (31 - shift));
    }
    return x;
}

/* Truncates, and saturates. Each stage has six coefficients, of which the second is padding. */
static inline int16_t biquads_q15(int stages, const int16_t *c, int shift, int16_t *s, int16_t x)
{
    for (; stages > 0; --stages, c += 6, s += 4) {
        const int64_t y = ((int64_t)c[0] * x + (int64_t)c[2] * s[0] + (int64_t)c[3] * s[1]
            + (int64_t)c[4] * s[2] + (int64_t)c[5] * s[3]) >> (15 - shift);
        s[1] = s[0], s[0] = x, s[3] = s[2], x = s[2] = (int16_t)(y > 32767 ? 32767 : y < -32768 ? -32768 : y);
    }
    return x;
}

/* Each of these is one sample of a table's block, in the user's units. */
#define F32(e) (double)biquads_f32(K_CMSIS_F32_STAGES, (const float[])K_CMSIS_F32_COEFFICIENTS, s32, (float)(e))
#define Q31(e) K_CMSIS_Q31_OUTPUT_UNIT * biquads_q31(K_CMSIS_Q31_STAGES, (const int32_t[])K_CMSIS_Q31_COEFFICIENTS, \
    K_CMSIS_Q31_POST_SHIFT, s31, (int32_t)((e) / K_CMSIS_Q31_INPUT_UNIT))
#define Q15(e) K_CMSIS_Q15_OUTPUT_UNIT * biquads_q15(K_CMSIS_Q15_STAGES, (const int16_t[])K_CMSIS_Q15_COEFFICIENTS, \
    K_CMSIS_Q15_POST_SHIFT, s15, (int16_t)((e) / K_CMSIS_Q15_INPUT_UNIT))

float s32[32];
int32_t s31[32];
int16_t s15[32];
