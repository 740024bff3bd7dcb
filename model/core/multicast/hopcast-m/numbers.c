/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/hopcast-m/numbers.h"

#define MASK_COUNT (HC_M_PLACES / HC_M_MASK_PLACES)

void hc_m_numbers_add_all(hc_m_numbers *numbers, const hc_m_numbers *more)
{
    for (uint32_t i = 0; i < MASK_COUNT; i++)
        numbers->masks[i] |= more->masks[i];
}

void hc_m_numbers_age(hc_m_numbers *numbers, uint32_t steps)
{
    uint32_t whole = steps / HC_M_MASK_PLACES, rest = steps % HC_M_MASK_PLACES;
    for (uint32_t i = MASK_COUNT; i-- > 0;) {
        uint64_t older = i >= whole ? numbers->masks[i - whole] : 0;
        uint64_t newer = i > whole ? numbers->masks[i - whole - 1] : 0;
        numbers->masks[i] =
            (uint32_t)((older << HC_M_MASK_PLACES | newer) >> (HC_M_MASK_PLACES - rest));
    }
}
