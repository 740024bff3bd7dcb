/* SPDX-License-Identifier: GPL-2.0-only */
/* Requests and replies, of which every copy may bring another path. */
#ifndef HC_AOMDV_DISCOVERY_H
#define HC_AOMDV_DISCOVERY_H

#include "unicast/aomdv/paths.h"

/* Of AODV's extensions, one that a node of plain AODV may not skip. */
#define HC_AOMDV_EXTENSION 200
/* Between the type and the extensions. */
#define HC_AOMDV_REQUEST_SIZE (15 + 2 * HC_ADDRESS_SIZE)

/* What AOMDV adds to a message. One that comes straight from the path's end has no last hop. */
typedef struct hc_aomdv_extension {
    hc_addr last_hop;
    uint32_t request_id;
} hc_aomdv_extension;

void hc_aomdv_extension_encode(hc_aomdv_extension added, hc_writer *message);

/* These start after the type. False for a malformed message. */
bool hc_aomdv_receive_request(hc_aomdv *aomdv, hc_addr from, hc_reader *message);
bool hc_aomdv_receive_reply(hc_aomdv *aomdv, hc_addr from, hc_reader *message);

#endif
