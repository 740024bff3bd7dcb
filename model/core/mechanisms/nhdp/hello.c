/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/nhdp/hello.h"

#include "mechanisms/nhdp/listing.h"

enum {
    MESSAGE_HELLO = 0,

    TLV_INTERVAL_TIME = 0,
    TLV_VALIDITY_TIME = 1,
    TLV_SMF_TYPE = 128
};

static void write_byte_tlv(hc_writer *writer, uint8_t type, uint8_t extension, uint8_t value)
{
    hc_manet_write_tlv(writer, type, extension, &value, 1);
}

static void write_link_block(const hc_hello *hello, size_t first, hc_writer *writer)
{
    hc_addr addresses[HC_BLOCK_MAX_ADDRESSES];
    uint8_t statuses[HC_BLOCK_MAX_ADDRESSES], smf_values[HC_BLOCK_MAX_ADDRESSES];
    size_t count = 0;
    for (; count < HC_BLOCK_MAX_ADDRESSES && first + count < hello->link_count; count++) {
        const hc_hello_link *link = &hello->links[first + count];
        addresses[count] = link->address;
        statuses[count] = link->status;
        smf_values[count] = link->is_mpr ? HC_SMF_MPR_BIT : 0;
        if (hello->type == HC_SMF_TYPE_ECDS)
            smf_values[count] = link->priority;
    }
    hc_manet_write_block(writer, addresses, count);
    size_t tlvs = hc_manet_begin_tlvs(writer);
    hc_manet_write_tlv(writer, HC_TLV_LINK_STATUS, 0, statuses, count);
    hc_manet_write_tlv(writer, HC_TLV_SMF_NBR_TYPE, (uint8_t)hello->type, smf_values, count);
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
    write_byte_tlv(writer, HC_TLV_LOCAL_IF, 0, HC_THIS_INTERFACE);
    hc_manet_end_tlvs(writer, tlvs);

    for (size_t first = 0; first < hello->link_count; first += HC_BLOCK_MAX_ADDRESSES)
        write_link_block(hello, first, writer);
    hc_manet_end_message(writer, message);
}

static void read_smf_type(hc_hello *hello, const hc_tlv *tlv)
{
    hello->type = (hc_smf_type)tlv->extension;
    hello->priority = hello->type == HC_SMF_TYPE_CF
                          ? HC_PRIORITY_ALWAYS
                          : hc_tlv_byte(tlv, 0, HC_PRIORITY_DEFAULT) & HC_SMF_PRIORITY_MASK;
}

/* A HELLO has one validity time, and at most one interval (RFC 6130, 12.1). */
static bool read_message_tlvs(hc_hello *hello, hc_reader *tlvs)
{
    size_t validity_count = 0, interval_count = 0;
    bool is_sound = true;
    while (tlvs->left > 0 && is_sound) {
        hc_tlv tlv;
        if (!hc_manet_read_tlv(tlvs, 0, &tlv))
            return false;
        if (tlv.type == TLV_VALIDITY_TIME && tlv.extension == 0) {
            is_sound = hc_tlv_time(&tlv, 1, &hello->validity);
            validity_count++;
        } else if (tlv.type == TLV_INTERVAL_TIME && tlv.extension == 0) {
            is_sound = hc_tlv_time(&tlv, 1, &hello->interval);
            interval_count++;
        } else if (tlv.type == TLV_SMF_TYPE && tlv.extension <= HC_SMF_TYPE_MPRCDS) {
            read_smf_type(hello, &tlv);
        }
    }
    return is_sound && validity_count == 1 && interval_count <= 1;
}

static bool read_hello(hc_hello *hello, hc_manet_message *message, hc_addr self)
{
    hello->interval = 0;
    hello->type = HC_SMF_TYPE_CF;
    hello->priority = HC_PRIORITY_NEVER; /* without SMF's TLV, it relays nothing */
    return message->hop_limit == 1 && message->hop_count == 0 &&
           read_message_tlvs(hello, &message->tlvs) &&
           hc_hello_read_links(hello, &message->blocks, self);
}

/* A malformed message spoils no other (RFC 5444, 5.5). */
hc_hello_result hc_hello_decode(hc_hello *hello, hc_reader *packet, hc_addr self)
{
    if (!hc_manet_read_packet_header(packet))
        return HC_HELLO_MALFORMED;
    hc_hello_result result = HC_HELLO_ABSENT;
    while (packet->left > 0 && !packet->failed) {
        hc_manet_message message;
        bool is_sound = hc_manet_read_message(packet, &message);
        if (is_sound &&
            (message.type != MESSAGE_HELLO || message.address_length != HC_ADDRESS_SIZE))
            continue;
        if (is_sound && read_hello(hello, &message, self))
            return HC_HELLO_FOUND;
        result = HC_HELLO_MALFORMED;
    }
    return result;
}
