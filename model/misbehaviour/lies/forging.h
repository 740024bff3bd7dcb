/* SPDX-License-Identifier: GPL-2.0-only */
/* What the forgers of all families share. */
#ifndef HC_MISBEHAVIOUR_FORGING_H
#define HC_MISBEHAVIOUR_FORGING_H

#include "lies.h"

#include "base/wire.h"

#define HC_MESSAGE_READER(message) HC_READER((message)->bytes, (message)->length)

extern const hc_lies hc_aodv_lies, hc_aomdv_lies, hc_maodv_lies, hc_u_lies, hc_nvsp_lies;
extern const hc_lies hc_gpsr_lies, hc_olsr_lies, hc_babel_lies;

static inline void hc_lie_finish(hc_lie *lie, const hc_writer *writer, uint8_t ttl)
{
    lie->length = writer->failed ? 0 : writer->length;
    lie->ttl = ttl;
}

#endif
