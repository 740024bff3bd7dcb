/* SPDX-License-Identifier: GPL-2.0-only */
#include "nftables.h"

#include "system.h"

#include <arpa/inet.h>
#include <errno.h>
#include <libmnl/libmnl.h>
#include <libnftnl/batch.h>
#include <libnftnl/chain.h>
#include <libnftnl/expr.h>
#include <libnftnl/rule.h>
#include <libnftnl/table.h>
#include <limits.h>
#include <linux/netfilter.h>
#include <stdio.h>

/* All rules for the most networks fit one page of a batch. */
#define BATCH_SIZE 131072
#define LONGEST_MESSAGE 4096

static void *need(void *memory)
{
    if (!memory)
        hcd_fail("there is no memory");
    return memory;
}

static void end_message(hcd_nft *nft)
{
    hcd_check(nftnl_batch_update(nft->batch), "write a rule of nftables");
}

static struct nlmsghdr *begin_message(hcd_nft *nft, uint16_t type, uint16_t flags)
{
    if (!nft->batch) {
        nft->batch = need(nftnl_batch_alloc(BATCH_SIZE, LONGEST_MESSAGE));
        nftnl_batch_begin(nftnl_batch_buffer(nft->batch), 0);
        end_message(nft);
    }
    return nftnl_nlmsg_build_hdr(nftnl_batch_buffer(nft->batch), type, NFPROTO_NETDEV, flags, 0);
}

void hcd_nft_open(hcd_nft *nft, const char *name)
{
    *nft = (hcd_nft){.kernel = mnl_socket_open2(NETLINK_NETFILTER, SOCK_NONBLOCK | SOCK_CLOEXEC)};
    hcd_check(nft->kernel ? 0 : -1, "reach nftables");
    (void)snprintf(nft->table, sizeof nft->table, "%s", name);
    struct nftnl_table *table = need(nftnl_table_alloc());
    nftnl_table_set_str(table, NFTNL_TABLE_NAME, name);
    nftnl_table_set_u32(table, NFTNL_TABLE_FLAGS, NFT_TABLE_F_OWNER);
    nftnl_table_nlmsg_build_payload(begin_message(nft, NFT_MSG_NEWTABLE, NLM_F_CREATE | NLM_F_EXCL),
                                    table);
    nftnl_table_free(table);
    end_message(nft);
}

void hcd_nft_close(hcd_nft *nft)
{
    mnl_socket_close(nft->kernel);
}

/* The kernel has done its work when the sending returns, and answers only with errors. */
bool hcd_nft_commit(hcd_nft *nft)
{
    nftnl_batch_end(nftnl_batch_buffer(nft->batch), 0);
    end_message(nft);
    struct iovec page;
    nftnl_batch_iovec(nft->batch, &page, 1);
    int cause = mnl_socket_sendto(nft->kernel, page.iov_base, page.iov_len) < 0 ? errno : 0;
    nftnl_batch_free(nft->batch);
    nft->batch = NULL;
    _Alignas(struct nlmsghdr) char answer[2 * LONGEST_MESSAGE];
    for (ssize_t length; (length = mnl_socket_recvfrom(nft->kernel, answer, sizeof answer)) > 0;)
        if (cause == 0 && mnl_cb_run(answer, (size_t)length, 0, 0, NULL, NULL) == MNL_CB_ERROR)
            cause = errno;
    errno = cause;
    return cause == 0;
}

void hcd_nft_add_chain(hcd_nft *nft, const char *name, uint32_t hook, const char *device)
{
    struct nftnl_chain *chain = need(nftnl_chain_alloc());
    nftnl_chain_set_str(chain, NFTNL_CHAIN_TABLE, nft->table);
    nftnl_chain_set_str(chain, NFTNL_CHAIN_NAME, name);
    nftnl_chain_set_str(chain, NFTNL_CHAIN_TYPE, "filter");
    nftnl_chain_set_str(chain, NFTNL_CHAIN_DEV, device);
    nftnl_chain_set_u32(chain, NFTNL_CHAIN_HOOKNUM, hook);
    nftnl_chain_set_s32(chain, NFTNL_CHAIN_PRIO, 0);
    nftnl_chain_nlmsg_build_payload(begin_message(nft, NFT_MSG_NEWCHAIN, NLM_F_CREATE), chain);
    nftnl_chain_free(chain);
    end_message(nft);
}

static void send_rule(hcd_nft *nft, uint16_t type, uint16_t flags)
{
    nftnl_rule_nlmsg_build_payload(begin_message(nft, type, flags), nft->rule);
    nftnl_rule_free(nft->rule);
    end_message(nft);
}

void hcd_nft_begin_rule(hcd_nft *nft, const char *chain)
{
    nft->rule = need(nftnl_rule_alloc());
    nftnl_rule_set_str(nft->rule, NFTNL_RULE_TABLE, nft->table);
    if (chain)
        nftnl_rule_set_str(nft->rule, NFTNL_RULE_CHAIN, chain);
}

void hcd_nft_remove_rules(hcd_nft *nft)
{
    hcd_nft_begin_rule(nft, NULL);
    send_rule(nft, NFT_MSG_DELRULE, 0);
}

/* Each step of a rule works on the one register that this attribute of its names. */
static struct nftnl_expr *add_step(hcd_nft *nft, const char *kind, uint16_t attribute)
{
    struct nftnl_expr *step = need(nftnl_expr_alloc(kind));
    nftnl_expr_set_u32(step, attribute, NFT_REG_1);
    nftnl_rule_add_expr(nft->rule, step);
    return step;
}

static void set_value(struct nftnl_expr *step, uint16_t attribute, hcd_nft_field field,
                      uint32_t value)
{
    uint32_t bytes =
        field.is_in_host_order ? value : htonl(value << CHAR_BIT * (sizeof value - field.size));
    nftnl_expr_set(step, attribute, &bytes, field.size);
}

static void load(hcd_nft *nft, hcd_nft_field field)
{
    if (field.is_meta) {
        nftnl_expr_set_u32(add_step(nft, "meta", NFTNL_EXPR_META_DREG), NFTNL_EXPR_META_KEY,
                           field.key);
        return;
    }
    struct nftnl_expr *step = add_step(nft, "payload", NFTNL_EXPR_PAYLOAD_DREG);
    nftnl_expr_set_u32(step, NFTNL_EXPR_PAYLOAD_BASE, field.key);
    nftnl_expr_set_u32(step, NFTNL_EXPR_PAYLOAD_OFFSET, field.offset);
    nftnl_expr_set_u32(step, NFTNL_EXPR_PAYLOAD_LEN, field.size);
}

void hcd_nft_test(hcd_nft *nft, hcd_nft_field field, uint32_t mask, enum nft_cmp_ops relation,
                  uint32_t value)
{
    load(nft, field);
    if (mask != UINT32_MAX) {
        struct nftnl_expr *step = add_step(nft, "bitwise", NFTNL_EXPR_BITWISE_SREG);
        nftnl_expr_set_u32(step, NFTNL_EXPR_BITWISE_DREG, NFT_REG_1);
        nftnl_expr_set_u32(step, NFTNL_EXPR_BITWISE_LEN, field.size);
        set_value(step, NFTNL_EXPR_BITWISE_MASK, field, mask);
        set_value(step, NFTNL_EXPR_BITWISE_XOR, field, 0);
    }
    struct nftnl_expr *step = add_step(nft, "cmp", NFTNL_EXPR_CMP_SREG);
    nftnl_expr_set_u32(step, NFTNL_EXPR_CMP_OP, relation);
    set_value(step, NFTNL_EXPR_CMP_DATA, field, value);
}

void hcd_nft_copy_to(hcd_nft *nft, int device)
{
    nftnl_expr_set_u32(add_step(nft, "immediate", NFTNL_EXPR_IMM_DREG), NFTNL_EXPR_IMM_DATA,
                       (uint32_t)device);
    add_step(nft, "dup", NFTNL_EXPR_DUP_SREG_DEV);
}

void hcd_nft_divert_to(hcd_nft *nft, int device)
{
    nftnl_expr_set_u32(add_step(nft, "immediate", NFTNL_EXPR_IMM_DREG), NFTNL_EXPR_IMM_DATA,
                       (uint32_t)device);
    add_step(nft, "fwd", NFTNL_EXPR_FWD_SREG_DEV);
    send_rule(nft, NFT_MSG_NEWRULE, NLM_F_CREATE | NLM_F_APPEND);
}

void hcd_nft_end_rule(hcd_nft *nft, int verdict)
{
    struct nftnl_expr *step = add_step(nft, "immediate", NFTNL_EXPR_IMM_DREG);
    nftnl_expr_set_u32(step, NFTNL_EXPR_IMM_DREG, NFT_REG_VERDICT);
    nftnl_expr_set_u32(step, NFTNL_EXPR_IMM_VERDICT, (uint32_t)verdict);
    send_rule(nft, NFT_MSG_NEWRULE, NLM_F_CREATE | NLM_F_APPEND);
}
