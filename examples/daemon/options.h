/* SPDX-License-Identifier: GPL-2.0-only */
/* The command line. */
#ifndef HCD_OPTIONS_H
#define HCD_OPTIONS_H

#include "addresses.h"
#include "gpsd.h"

#define HCD_MOST_WORDS 64

typedef struct hcd_words {
    const char *each[HCD_MOST_WORDS];
    size_t count;
} hcd_words;

typedef struct hcd_owner {
    hc_addr group, owner;
} hcd_owner;

typedef struct hcd_options {
    bool asks_status, asks_list;
    const char *interface, *protocol, *unicast, *user, *battery;
    hcd_words settings, plugins;
    hcd_networks routes; /* beside the subnet */
    hc_network groups;
    hcd_owner owners[HCD_MOST_WORDS];
    size_t owner_count;
    bool has_position, has_gpsd, has_origin;
    hc_vector position;
    struct sockaddr_in gpsd;
    hcd_place origin;
} hcd_options;

/* It ends the program after --help or --version, and with one line if an option is wrong. */
void hcd_options_read(hcd_options *options, int count, char **arguments);
/* A finite number. Returns what follows it, or NULL if the text begins with none. */
const char *hcd_parse_number(const char *text, double *number);

#endif
