/* SPDX-License-Identifier: GPL-2.0-only */
#include "multicast/cbt/messages.h"

void hc_cbt_encode(const hc_cbt_message *message, hc_writer *writer)
{
    hc_write_u8(writer, (uint8_t)message->type);
    hc_write_u8(writer, message->flag);
    hc_write_u8(writer, message->hops_left);
    hc_write_u16(writer, message->number);
    hc_write_address(writer, message->group);
    hc_write_address(writer, message->core);
    hc_write_address(writer, message->origin);
    hc_write_address(writer, message->head);
}

bool hc_cbt_decode(hc_cbt_message *message, uint8_t type, hc_reader *reader)
{
    if (type < HC_CBT_JOIN_REQUEST || type > HC_CBT_KNOCK)
        return false;
    message->type = (hc_cbt_type)type;
    message->flag = hc_read_u8(reader) != 0;
    message->hops_left = hc_read_u8(reader);
    message->number = hc_read_u16(reader);
    message->group = hc_read_address(reader);
    message->core = hc_read_address(reader);
    message->origin = hc_read_address(reader);
    message->head = hc_read_address(reader);
    bool has_core = type <= HC_CBT_JOIN_ACK || (type >= HC_CBT_ANNOUNCE && type != HC_CBT_QUERY);
    return hc_reader_is_done(reader) && hc_is_routed_group(message->group) &&
           (!has_core || hc_is_node_address(message->core));
}

void hc_cbt_send(hc_node *node, hc_addr to, const hc_cbt_message *message)
{
    uint8_t bytes[HC_CBT_MESSAGE_SIZE];
    hc_writer writer = HC_WRITER(bytes);
    hc_cbt_encode(message, &writer);
    if (message->type >= HC_CBT_REGISTER)
        hc_node_send_routed(node, to, &writer);
    else
        hc_node_send(node, to, &writer);
}
