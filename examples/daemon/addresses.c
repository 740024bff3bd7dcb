/* SPDX-License-Identifier: GPL-2.0-only */
#include "addresses.h"

#include <arpa/inet.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

/* The first byte of an address: "this network", the loopback, and the first group (RFC 6890). */
#define THIS_NETWORK 0
#define FIRST_GROUP 224

hcd_text hcd_address_text(hc_addr address)
{
    hcd_text shown;
    inet_ntop(AF_INET, &(struct in_addr){htonl(address)}, shown.text, sizeof shown.text);
    return shown;
}

hcd_text hcd_network_text(hc_network network)
{
    hcd_text shown = hcd_address_text(network.address);
    size_t length = strlen(shown.text);
    (void)snprintf(shown.text + length, sizeof shown.text - length, "/%d",
                   HC_ADDRESS_BITS - network.host_bits);
    return shown;
}

bool hcd_parse_address(const char *text, hc_addr *address)
{
    struct in_addr parsed;
    if (inet_pton(AF_INET, text, &parsed) != 1)
        return false;
    *address = ntohl(parsed.s_addr);
    return true;
}

struct sockaddr_in hcd_socket_address(hc_addr address, uint16_t port)
{
    return (struct sockaddr_in){
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(address)}};
}

hc_link_address hcd_link_address_read(const uint8_t bytes[ETH_ALEN])
{
    hc_link_address address = 0;
    for (size_t i = 0; i < ETH_ALEN; i++)
        address = address << CHAR_BIT | bytes[i];
    return address;
}

void hcd_link_address_write(uint8_t bytes[ETH_ALEN], hc_link_address address)
{
    for (size_t i = ETH_ALEN; i-- > 0; address >>= CHAR_BIT)
        bytes[i] = (uint8_t)address;
}

bool hcd_networks_cover(const hcd_networks *networks, hc_network network)
{
    for (const hc_network *each = networks->each; each < networks->each + networks->count; each++)
        if (network.host_bits <= each->host_bits &&
            hc_is_in_subnet(network.address, each->address, each->host_bits))
            return true;
    return false;
}

bool hcd_networks_have_node(const hcd_networks *networks, hc_addr address)
{
    uint32_t first = address >> IN_CLASSA_NSHIFT;
    return first != THIS_NETWORK && first != IN_LOOPBACKNET && first < FIRST_GROUP &&
           hcd_networks_cover(networks, (hc_network){address, 0});
}
