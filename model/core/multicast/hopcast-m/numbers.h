/* SPDX-License-Identifier: GPL-2.0-only */
/* A set of a stream's numbers. Each has a place, which counts back from the newest number. */
#ifndef HC_HOPCAST_M_NUMBERS_H
#define HC_HOPCAST_M_NUMBERS_H

#include <stdbool.h>
#include <stdint.h>

#define HC_M_PLACES 256
/* A mask is so many neighbouring places, with the newest in its lowest bit. */
#define HC_M_MASK_PLACES 32

typedef struct hc_m_numbers {
    uint32_t masks[HC_M_PLACES / HC_M_MASK_PLACES];
} hc_m_numbers;

static inline bool hc_m_numbers_have(const hc_m_numbers *numbers, uint32_t place)
{
    return numbers->masks[place / HC_M_MASK_PLACES] >> place % HC_M_MASK_PLACES & 1;
}

static inline void hc_m_numbers_add(hc_m_numbers *numbers, uint32_t place)
{
    numbers->masks[place / HC_M_MASK_PLACES] |= 1U << place % HC_M_MASK_PLACES;
}

void hc_m_numbers_add_all(hc_m_numbers *numbers, const hc_m_numbers *more);
/* The newest number has risen by so many steps. */
void hc_m_numbers_age(hc_m_numbers *numbers, uint32_t steps);

#endif
