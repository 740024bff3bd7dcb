/* SPDX-License-Identifier: GPL-2.0-only */
/* Reads packets (4.2 to 4.7). */
#ifndef HC_BABEL_PARSER_H
#define HC_BABEL_PARSER_H

#include "unicast/babel/tlvs.h"

#define HC_BABEL_LONGEST_ADDRESS 16

typedef struct hc_babel_address {
    uint8_t octets[HC_BABEL_LONGEST_ADDRESS];
    bool is_known;
} hc_babel_address;

/* The parser state (4.5). */
typedef struct hc_babel_parser {
    hc_reader body;
    hc_babel_address default_prefixes[HC_BABEL_LINK_LOCAL + 1]; /* by encoding */
    hc_addr next_hop;
    uint64_t router_id; /* 0 while it is undefined */
} hc_babel_parser;

/* False if the header is not Babel's, or if a length in the body is wrong. */
bool hc_babel_parser_start(hc_babel_parser *parser, hc_addr sender, hc_reader packet);
/* The next TLV to act on, past all that are to be ignored. False at the end of the body. */
bool hc_babel_parse(hc_babel_parser *parser, hc_babel_tlv *tlv);

#endif
