/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/gateways/messages.h"

void hc_gateway_advert_encode(const hc_gateway_advert *advert, hc_writer *writer)
{
    hc_write_u8(writer, HC_GATEWAY_ADVERT);
    hc_write_u8(writer, advert->hop_count);
    hc_write_u16(writer, advert->sequence);
    hc_write_address(writer, advert->gateway);
    hc_write_u8(writer, advert->count);
    for (size_t i = 0; i < advert->count; i++) {
        hc_write_address(writer, advert->networks[i].address);
        hc_write_u8(writer, (uint8_t)(HC_ADDRESS_BITS - advert->networks[i].host_bits));
    }
}

bool hc_gateway_advert_decode(hc_gateway_advert *advert, hc_reader *reader)
{
    *advert = (hc_gateway_advert){.hop_count = hc_read_u8(reader)};
    advert->sequence = hc_read_u16(reader);
    advert->gateway = hc_read_address(reader);
    advert->count = hc_read_u8(reader);
    if (advert->count > HC_MAX_NETWORKS)
        return false;
    for (size_t i = 0; i < advert->count; i++) {
        hc_addr address = hc_read_address(reader);
        uint8_t length = hc_read_u8(reader);
        if (length > HC_ADDRESS_BITS)
            return false;
        advert->networks[i] = (hc_network){address, (uint8_t)(HC_ADDRESS_BITS - length)};
    }
    return hc_reader_is_done(reader) && hc_is_node_address(advert->gateway) &&
           advert->hop_count < UINT8_MAX;
}

void hc_gateway_choice_encode(const hc_gateway_choice *registration, hc_gateway_type type,
                              hc_writer *writer)
{
    hc_write_u8(writer, (uint8_t)type);
    hc_write_u8(writer, registration->hops_left);
    hc_write_address(writer, registration->node);
    hc_write_address(writer, registration->gateway);
}

bool hc_gateway_choice_decode(hc_gateway_choice *registration, hc_reader *reader)
{
    registration->hops_left = hc_read_u8(reader);
    registration->node = hc_read_address(reader);
    registration->gateway = hc_read_address(reader);
    return hc_reader_is_done(reader) && hc_is_node_address(registration->node) &&
           hc_is_node_address(registration->gateway);
}
