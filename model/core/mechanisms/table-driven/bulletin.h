/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A broadcast of two lists, which goes in several messages if it grows too long. Each has a type,
 * the two counts, whatever was written before the first entry, and its entries.
 */
#ifndef HC_BASE_BULLETIN_H
#define HC_BASE_BULLETIN_H

#include "base/node.h"

typedef struct hc_bulletin {
    hc_node *node;
    uint8_t bytes[HC_MESSAGE_SPLIT_SIZE];
    hc_writer writer;
    size_t header_length; /* 0 until there is an entry */
} hc_bulletin;

void hc_bulletin_begin(hc_bulletin *bulletin, hc_node *node, uint8_t type);
/* Counts an entry of list 0 or 1, and makes room for it. It is then to be written. */
void hc_bulletin_add(hc_bulletin *bulletin, size_t list, size_t size);
void hc_bulletin_send(hc_bulletin *bulletin);

#endif
