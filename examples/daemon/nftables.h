/* SPDX-License-Identifier: GPL-2.0-only */
/* One table of nftables, in the family for devices. The kernel removes it when the program ends, in
 * whatever way. A change is a series of calls that ends in hcd_nft_commit. */
#ifndef HCD_NFTABLES_H
#define HCD_NFTABLES_H

#include <net/if.h>
#include <stdbool.h>
#include <stdint.h>

#include <linux/netfilter/nf_tables.h>

typedef struct hcd_nft {
    char table[2 * IF_NAMESIZE];
    struct mnl_socket *kernel; /* which owns the table */
    struct nftnl_batch *batch;
    struct nftnl_rule *rule; /* that is being written */
} hcd_nft;

/* Something of a packet that a rule can test: bytes of a header, or what the kernel knows of it. */
typedef struct hcd_nft_field {
    bool is_meta;
    uint32_t key; /* of the one kind or the other: an nft_payload_bases or an nft_meta_keys */
    uint32_t offset, size;
    bool is_in_host_order;
} hcd_nft_field;

/* It begins the change that makes the table. */
void hcd_nft_open(hcd_nft *nft, const char *name);
void hcd_nft_close(hcd_nft *nft);
/* All or nothing. False, with errno set, if the kernel refuses. */
bool hcd_nft_commit(hcd_nft *nft);

/* The hook is an nf_dev_hooks. */
void hcd_nft_add_chain(hcd_nft *nft, const char *name, uint32_t hook, const char *device);
void hcd_nft_remove_rules(hcd_nft *nft);

/* A rule is its beginning, its tests and actions, and its end. */
void hcd_nft_begin_rule(hcd_nft *nft, const char *chain);
/* The test compares the bits of the field that the mask has. */
void hcd_nft_test(hcd_nft *nft, hcd_nft_field field, uint32_t mask, enum nft_cmp_ops relation,
                  uint32_t value);
/* Sends a copy of the packet out of this device. */
void hcd_nft_copy_to(hcd_nft *nft, int device);
/* The verdict is NF_ACCEPT or NF_DROP. */
void hcd_nft_end_rule(hcd_nft *nft, int verdict);
/* Another end: the packet itself goes out of this device. */
void hcd_nft_divert_to(hcd_nft *nft, int device);

#endif
