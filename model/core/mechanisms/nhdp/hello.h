/* SPDX-License-Identifier: GPL-2.0-only */
/* The HELLO of RFC 6130, with the TLVs that SMF adds to it (RFC 6621, 8.1). */
#ifndef HC_NHDP_HELLO_H
#define HC_NHDP_HELLO_H

#include "mechanisms/nhdp/rfc5444.h"

#define HC_HELLO_MAX_LINKS 1024
/* Two TLV values with each address, and a share of its block's headers. */
#define HC_HELLO_MAX_SIZE (64 + (3 + HC_ADDRESS_SIZE) * HC_HELLO_MAX_LINKS)

#define HC_PRIORITY_NEVER 0
#define HC_PRIORITY_DEFAULT 64
#define HC_PRIORITY_ALWAYS 127

typedef enum hc_link_status {
    HC_LINK_LOST,
    HC_LINK_SYMMETRIC,
    HC_LINK_HEARD
} hc_link_status;

/* The type extension of SMF's TLVs. */
typedef enum hc_smf_type {
    HC_SMF_TYPE_CF,
    HC_SMF_TYPE_SMPR,
    HC_SMF_TYPE_ECDS,
    HC_SMF_TYPE_MPRCDS
} hc_smf_type;

typedef struct hc_hello_link {
    hc_addr address;
    uint8_t status;               /* an hc_link_status */
    uint8_t priority;             /* carried under E-CDS */
    bool is_mpr;                  /* carried under the others */
    uint8_t heard_share, quality; /* carried by OLSR, where it weighs links */
} hc_hello_link;

typedef struct hc_hello {
    hc_time validity;
    hc_time interval;
    hc_smf_type type;
    uint8_t priority;
    size_t link_count;
    hc_hello_link links[HC_HELLO_MAX_LINKS];
} hc_hello;

/* Writes a whole RFC 5444 packet. */
void hc_hello_encode(const hc_hello *hello, hc_addr sender, hc_writer *writer);

typedef enum hc_hello_result {
    HC_HELLO_MALFORMED,
    HC_HELLO_ABSENT,
    HC_HELLO_FOUND
} hc_hello_result;

/* The packet's first IPv4 HELLO that is valid for `self`. Links beyond the limit are left out. */
hc_hello_result hc_hello_decode(hc_hello *hello, hc_reader *packet, hc_addr self);

#endif
