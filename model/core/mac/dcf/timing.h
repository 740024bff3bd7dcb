/* SPDX-License-Identifier: GPL-2.0-only */
/* The times of 802.11b with its long preamble, and of 802.11g with its long slot. */
#ifndef HC_DCF_TIMING_H
#define HC_DCF_TIMING_H

#include "hopcast-core.h"

#define HC_MICROSECONDS(n) ((hc_time)1000 * (n))

#define HC_DCF_SLOT HC_MICROSECONDS(20)
#define HC_DCF_SIFS HC_MICROSECONDS(10)
#define HC_DCF_DIFS (HC_DCF_SIFS + 2 * HC_DCF_SLOT)
/* What EIFS is longer than DIFS by: time for an ACK at 1 Mb/s. */
#define HC_DCF_EIFS_EXTRA (HC_DCF_SIFS + HC_MICROSECONDS(304))

/* Sizes with the checksum; that of data includes the LLC header, but not the payload. */
#define HC_DCF_DATA_SIZE 36
#define HC_DCF_RTS_SIZE 20
#define HC_DCF_ANSWER_SIZE 14

/* Rates are in b/s. 1, 2, 5.5 and 11 Mb/s are 802.11b's, and any other is taken for 802.11g's. */
hc_time hc_dcf_preamble(double rate);
hc_time hc_dcf_airtime(double rate, size_t bytes);
/* Of an RTS and its CTS. */
double hc_dcf_lowest_rate(double rate);
/* Of the ACK to a frame: the highest mandatory rate that is no higher. */
double hc_dcf_answer_rate(double rate);
uint32_t hc_dcf_least_window(double rate);

#endif
