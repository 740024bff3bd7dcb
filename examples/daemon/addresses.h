/* SPDX-License-Identifier: GPL-2.0-only */
/* Addresses and subnets as text and as the kernel has them. */
#ifndef HCD_ADDRESSES_H
#define HCD_ADDRESSES_H

#include "hopcast-core.h"

#include <net/ethernet.h>
#include <netinet/in.h>

#define HCD_MOST_NETWORKS 17

typedef struct hcd_text {
    char text[INET6_ADDRSTRLEN];
} hcd_text;

/* What the ad hoc protocol routes: the interface's subnet first, and then the user's. */
typedef struct hcd_networks {
    hc_network each[HCD_MOST_NETWORKS];
    size_t count;
} hcd_networks;

hcd_text hcd_address_text(hc_addr address);
/* As 10.0.0.0/24. */
hcd_text hcd_network_text(hc_network network);
bool hcd_parse_address(const char *text, hc_addr *address);
struct sockaddr_in hcd_socket_address(hc_addr address, uint16_t port);

hc_link_address hcd_link_address_read(const uint8_t bytes[ETH_ALEN]);
void hcd_link_address_write(uint8_t bytes[ETH_ALEN], hc_link_address address);

/* Whether one of the networks has all of this one. */
bool hcd_networks_cover(const hcd_networks *networks, hc_network network);
/* Whether the address is in one of them, and is one that a node can have. */
bool hcd_networks_have_node(const hcd_networks *networks, hc_addr address);

#endif
