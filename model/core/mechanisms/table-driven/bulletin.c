/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/table-driven/bulletin.h"

#define COUNTS_AT 1

void hc_bulletin_begin(hc_bulletin *bulletin, hc_node *node, uint8_t type)
{
    bulletin->node = node;
    bulletin->writer = HC_WRITER(bulletin->bytes);
    bulletin->header_length = 0;
    hc_write_u8(&bulletin->writer, type);
    hc_write_u16(&bulletin->writer, 0);
}

void hc_bulletin_add(hc_bulletin *bulletin, size_t list, size_t size)
{
    hc_writer *writer = &bulletin->writer;
    uint8_t *count = &bulletin->bytes[COUNTS_AT + list];
    if (bulletin->header_length == 0)
        bulletin->header_length = writer->length;
    if (writer->length + size > writer->capacity || *count == UINT8_MAX) {
        hc_bulletin_send(bulletin);
        writer->length = bulletin->header_length;
        hc_rewrite_u16(writer, COUNTS_AT, 0);
    }
    ++*count;
}

void hc_bulletin_send(hc_bulletin *bulletin)
{
    hc_node_send(bulletin->node, HC_BROADCAST, &bulletin->writer);
}
