/* SPDX-License-Identifier: GPL-2.0-only */
/* SSMF's registration (SSMF 3.3.1). The manual gives its layout. */
#ifndef HC_SSMF_MESSAGES_H
#define HC_SSMF_MESSAGES_H

#include "base/wire.h"

#define HC_REGISTRATION_SIZE (9 + 2 * HC_ADDRESS_SIZE)

typedef enum hc_registration_type {
    HC_REGISTRATION_JOIN = 1,
    HC_REGISTRATION_LEAVE
} hc_registration_type;

typedef struct hc_registration {
    uint8_t type;
    uint8_t hop_count; /* links crossed, the one that it is sent on included */
    uint8_t ttl;
    uint16_t sequence;
    hc_addr receiver;
    hc_addr group;
    uint32_t timeout_ms;
} hc_registration;

void hc_registration_encode(const hc_registration *registration, hc_writer *writer);
bool hc_registration_decode(hc_registration *registration, hc_reader *reader);

#endif
