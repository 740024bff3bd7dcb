/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/nhdp/hello.h"

enum {
    MESSAGE_HELLO = 0,

    TLV_INTERVAL_TIME = 0,
    TLV_VALIDITY_TIME = 1,
    TLV_SMF_TYPE = 128,

    TLV_LOCAL_IF = 2,
    TLV_LINK_STATUS = 3,
    TLV_OTHER_NEIGHB = 4,
    TLV_SMF_NBR_TYPE = 128,

    THIS_INTERFACE = 0,
    MPR_BIT = 0x80,
    PRIORITY_MASK = 0x7f,
    NO_STATUS = UINT8_MAX
};

static void write_byte_tlv(hc_writer *writer, uint8_t type, uint8_t extension, uint8_t value)
{
    hc_manet_write_tlv(writer, type, extension, &value, 1);
}

static void write_links(const hc_hello *hello, hc_writer *writer)
{
    hc_addr addresses[HC_HELLO_MAX_LINKS];
    uint8_t statuses[HC_HELLO_MAX_LINKS], smf_values[HC_HELLO_MAX_LINKS];
    for (size_t i = 0; i < hello->link_count; i++) {
        const hc_hello_link *link = &hello->links[i];
        addresses[i] = link->address;
        statuses[i] = link->status;
        smf_values[i] = link->is_mpr ? MPR_BIT : 0;
        if (hello->type == HC_SMF_TYPE_ECDS)
            smf_values[i] = link->priority;
    }
    hc_manet_write_block(writer, addresses, hello->link_count);
    size_t tlvs = hc_manet_begin_tlvs(writer);
    hc_manet_write_tlv(writer, TLV_LINK_STATUS, 0, statuses, hello->link_count);
    hc_manet_write_tlv(writer, TLV_SMF_NBR_TYPE, (uint8_t)hello->type, smf_values,
                       hello->link_count);
    hc_manet_end_tlvs(writer, tlvs);
}

void hc_hello_encode(const hc_hello *hello, hc_addr sender, hc_writer *writer)
{
    size_t message = hc_manet_begin_message(writer, MESSAGE_HELLO);
    size_t tlvs = hc_manet_begin_tlvs(writer);
    write_byte_tlv(writer, TLV_INTERVAL_TIME, 0, hc_manet_encode_time(hello->interval));
    write_byte_tlv(writer, TLV_VALIDITY_TIME, 0, hc_manet_encode_time(hello->validity));
    write_byte_tlv(writer, TLV_SMF_TYPE, (uint8_t)hello->type, hello->priority);
    hc_manet_end_tlvs(writer, tlvs);

    hc_manet_write_block(writer, &sender, 1);
    tlvs = hc_manet_begin_tlvs(writer);
    write_byte_tlv(writer, TLV_LOCAL_IF, 0, THIS_INTERFACE);
    hc_manet_end_tlvs(writer, tlvs);

    if (hello->link_count > 0)
        write_links(hello, writer);
    hc_manet_end_message(writer, message);
}

/* A HELLO has exactly one validity time (RFC 6130, 12.1). Its first byte is for one hop. */
static bool read_message_tlvs(hc_hello *hello, hc_reader *tlvs)
{
    size_t validity_count = 0;
    while (tlvs->left > 0) {
        hc_tlv tlv;
        if (!hc_manet_read_tlv(tlvs, 0, &tlv))
            return false;
        bool is_time = tlv.extension == 0 && tlv.length > 0;
        if (tlv.type == TLV_VALIDITY_TIME && is_time) {
            hello->validity = hc_manet_decode_time(tlv.value[0]);
            validity_count++;
        } else if (tlv.type == TLV_INTERVAL_TIME && is_time) {
            hello->interval = hc_manet_decode_time(tlv.value[0]);
        } else if (tlv.type == TLV_SMF_TYPE && tlv.extension <= HC_SMF_TYPE_MPRCDS) {
            hello->type = (hc_smf_type)tlv.extension;
            hello->priority = hello->type == HC_SMF_TYPE_CF
                                  ? HC_PRIORITY_ALWAYS
                                  : hc_tlv_byte(&tlv, 0, HC_PRIORITY_DEFAULT) & PRIORITY_MASK;
        }
    }
    return validity_count == 1;
}

static void apply(const hc_tlv *tlv, size_t index, hc_hello_link *link)
{
    uint8_t value = hc_tlv_byte(tlv, index, NO_STATUS);
    if (tlv->type == TLV_LINK_STATUS && tlv->extension == 0)
        link->status = value;
    else if (tlv->type == TLV_OTHER_NEIGHB && tlv->extension == 0 && link->status == NO_STATUS)
        link->status = value == HC_LINK_SYMMETRIC ? HC_LINK_SYMMETRIC : NO_STATUS;
    else if (tlv->type == TLV_SMF_NBR_TYPE && tlv->extension == HC_SMF_TYPE_ECDS)
        link->priority = hc_tlv_byte(tlv, index, HC_PRIORITY_DEFAULT) & PRIORITY_MASK;
    else if (tlv->type == TLV_SMF_NBR_TYPE)
        link->is_mpr = hc_tlv_byte(tlv, index, 0) & MPR_BIT;
}

static bool read_links(hc_hello *hello, hc_reader *blocks)
{
    hc_address_block block;
    hc_hello_link links[HC_BLOCK_MAX_ADDRESSES];
    if (!hc_manet_read_block(blocks, &block))
        return false;
    size_t count = block.count;
    for (size_t i = 0; i < count; i++)
        links[i] = (hc_hello_link){block.addresses[i], NO_STATUS, HC_PRIORITY_DEFAULT, false};
    while (block.tlvs.left > 0) {
        hc_tlv tlv;
        if (!hc_manet_read_tlv(&block.tlvs, count, &tlv))
            return false;
        for (size_t i = tlv.first; i <= tlv.last && i < count; i++)
            apply(&tlv, i, &links[i]);
    }
    for (size_t i = 0; i < count && hello->link_count < HC_HELLO_MAX_LINKS; i++)
        if (links[i].status <= HC_LINK_HEARD)
            hello->links[hello->link_count++] = links[i];
    return true;
}

static bool read_hello(hc_hello *hello, hc_manet_message *message)
{
    hello->interval = 0;
    hello->type = HC_SMF_TYPE_CF;
    hello->priority = HC_PRIORITY_NEVER; /* without SMF's TLV, it relays nothing */
    hello->link_count = 0;
    if (message->hop_limit != 1 || message->hop_count != 0 ||
        !read_message_tlvs(hello, &message->tlvs))
        return false;
    while (message->blocks.left > 0)
        if (!read_links(hello, &message->blocks))
            return false;
    return true;
}

hc_hello_result hc_hello_decode(hc_hello *hello, hc_reader *packet)
{
    if (!hc_manet_read_packet_header(packet))
        return HC_HELLO_MALFORMED;
    hc_hello_result result = HC_HELLO_ABSENT;
    while (packet->left > 0) {
        hc_manet_message message;
        if (!hc_manet_read_message(packet, &message))
            return HC_HELLO_MALFORMED;
        if (message.type != MESSAGE_HELLO || message.address_length != HC_ADDRESS_SIZE)
            continue;
        if (!read_hello(hello, &message))
            return HC_HELLO_MALFORMED;
        result = HC_HELLO_FOUND;
    }
    return result;
}
