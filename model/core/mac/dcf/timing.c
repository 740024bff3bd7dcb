/* SPDX-License-Identifier: GPL-2.0-only */
#include "mac/dcf/timing.h"

#include <limits.h>
#include <math.h>

#define MEGA 1e6
#define DSSS_PREAMBLE_US 192
#define OFDM_PREAMBLE_US 20
#define OFDM_SYMBOL_US 4
#define OFDM_EXTENSION_US 6
#define OFDM_SERVICE_AND_TAIL_BITS 22

static bool is_dsss(double rate)
{
    return rate == 1 * MEGA || rate == 2 * MEGA || rate == 5.5 * MEGA || rate == 11 * MEGA;
}

hc_time hc_dcf_preamble(double rate)
{
    return HC_MICROSECONDS(is_dsss(rate) ? DSSS_PREAMBLE_US : OFDM_PREAMBLE_US);
}

hc_time hc_dcf_airtime(double rate, size_t bytes)
{
    double bits = (double)bytes * CHAR_BIT;
    double microseconds = is_dsss(rate)
                              ? ceil(bits * MEGA / rate)
                              : OFDM_SYMBOL_US * ceil((bits + OFDM_SERVICE_AND_TAIL_BITS) * MEGA /
                                                      (OFDM_SYMBOL_US * rate)) +
                                    OFDM_EXTENSION_US;
    return hc_dcf_preamble(rate) + HC_MICROSECONDS((hc_time)microseconds);
}

double hc_dcf_lowest_rate(double rate)
{
    return (is_dsss(rate) ? 1 : 6) * MEGA;
}

double hc_dcf_answer_rate(double rate)
{
    if (is_dsss(rate))
        return rate;
    return (rate >= 24 * MEGA ? 24 : rate >= 12 * MEGA ? 12 : 6) * MEGA;
}

uint32_t hc_dcf_least_window(double rate)
{
    return is_dsss(rate) ? 31 : 15;
}
