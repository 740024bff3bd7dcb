/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a HELLO says of each address. An address may stand several times, in one block or in
 * several, with some of its TLVs on each copy (RFC 6130, 11.1).
 */
#ifndef HC_NHDP_LISTING_H
#define HC_NHDP_LISTING_H

#include "mechanisms/nhdp/hello.h"

/* The types of a HELLO's address block TLVs. */
enum {
    HC_TLV_LOCAL_IF = 2,
    HC_TLV_LINK_STATUS = 3,
    HC_TLV_OTHER_NEIGHB = 4,
    HC_TLV_SMF_NBR_TYPE = 128
};

#define HC_THIS_INTERFACE 0
#define HC_SMF_MPR_BIT 0x80
#define HC_SMF_PRIORITY_MASK 0x7f

/*
 * Reads all address blocks into the HELLO's links, as the node `self` is to take them. False if one
 * is malformed, or if they make the HELLO invalid (RFC 6130, 12.1).
 */
bool hc_hello_read_links(hc_hello *hello, hc_reader *blocks, hc_addr self);

#endif
