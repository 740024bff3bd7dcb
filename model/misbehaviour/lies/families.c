/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds the lies that suit a protocol. */
#include "forging.h"

#include "base/protocol.h"
#include "stack/hop_header.h"

/* As an IP protocol (RFC 8200). */
#define NO_NEXT_HEADER 59

const hc_lies *hc_lies_for(const hc_protocol *protocol)
{
    static const hc_lies odmrp = {HC_MULTICAST_PORT, .rushes_queries = true};
    static const struct {
        const char *member;
        const hc_lies *lies;
    } families[] = {
        {"aodv-ll", &hc_aodv_lies}, {"aomdv", &hc_aomdv_lies}, {"maodv", &hc_maodv_lies},
        {"hopcast-u", &hc_u_lies},  {"nvsp", &hc_nvsp_lies},   {"gpsr", &hc_gpsr_lies},
        {"olsr-ll", &hc_olsr_lies}, {"babel", &hc_babel_lies}, {"odmrp", &odmrp}};
    const hc_behaviour *behaviour = (protocol->base ? protocol->base : protocol)->behaviour;
    for (size_t i = 0; i < HC_COUNT_OF(families); i++)
        if (hc_protocol_find(families[i].member)->behaviour == behaviour)
            return families[i].lies;
    return NULL;
}

void hc_lie_bare_query(const hc_packet *query, hc_addr sender, hc_lie *lie)
{
    hc_packet bare = *query;
    hc_writer writer = HC_WRITER(lie->bytes);
    bare.protocol = NO_NEXT_HEADER;
    hc_hop_header_write(&writer, &bare, sender);
    hc_lie_finish(lie, &writer, query->ttl);
}
