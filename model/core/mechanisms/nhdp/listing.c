/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/nhdp/listing.h"

#include "base/table.h"

#include <string.h>

#define OTHER_INTERFACE 1
#define UNTOLD UINT8_MAX
/* The sender's own addresses are listed too. */
#define MOST_ADDRESSES (HC_HELLO_MAX_LINKS + 16)
#define SLOT_COUNT (MOST_ADDRESSES + MOST_ADDRESSES)

typedef struct listed {
    hc_addr address;
    uint8_t local_if, link_status, other_neighb; /* each TLV's value, or UNTOLD */
    uint8_t priority;
    bool is_mpr;
} listed;

typedef struct listing {
    size_t count;
    listed addresses[MOST_ADDRESSES];
    uint16_t slots[SLOT_COUNT]; /* by hash: one more than a place in `addresses`, or 0 */
} listing;

/* NULL without room. */
static listed *find_or_add(listing *all, hc_addr address)
{
    size_t slot = hc_key_hash(HC_KEY1(address), SLOT_COUNT);
    for (; all->slots[slot] != 0; slot = (slot + 1) % SLOT_COUNT)
        if (hc_addr_equal(all->addresses[all->slots[slot] - 1].address, address))
            return &all->addresses[all->slots[slot] - 1];
    if (all->count == MOST_ADDRESSES)
        return NULL;
    listed *added = &all->addresses[all->count++];
    all->slots[slot] = (uint16_t)all->count;
    *added = (listed){address, UNTOLD, UNTOLD, UNTOLD, HC_PRIORITY_DEFAULT, false};
    return added;
}

/* False for a second, different value. An unknown one is ignored (RFC 7188, 4.3.1). */
static bool tell(uint8_t *held, uint8_t value, uint8_t highest_known)
{
    if (value <= highest_known && *held == UNTOLD)
        *held = value;
    return value > highest_known || *held == value;
}

static void apply_smf(const hc_tlv *tlv, size_t index, listed *about)
{
    if (tlv->extension == HC_SMF_TYPE_ECDS)
        about->priority = hc_tlv_byte(tlv, index, HC_PRIORITY_DEFAULT) & HC_SMF_PRIORITY_MASK;
    else if (tlv->extension == HC_SMF_TYPE_SMPR || tlv->extension == HC_SMF_TYPE_MPRCDS)
        about->is_mpr |= (hc_tlv_byte(tlv, index, 0) & HC_SMF_MPR_BIT) != 0;
}

static bool apply(const hc_tlv *tlv, size_t index, listed *about)
{
    if (tlv->type == HC_TLV_SMF_NBR_TYPE)
        apply_smf(tlv, index, about);
    if (tlv->extension != 0)
        return true;
    uint8_t value = hc_tlv_first_byte(tlv, index);
    switch (tlv->type) {
    case HC_TLV_LOCAL_IF:
        return tell(&about->local_if, value, OTHER_INTERFACE);
    case HC_TLV_LINK_STATUS:
        return tell(&about->link_status, value, HC_LINK_HEARD);
    case HC_TLV_OTHER_NEIGHB:
        return tell(&about->other_neighb, value, HC_LINK_SYMMETRIC);
    default:
        return true;
    }
}

static bool read_block(listing *all, hc_reader *blocks)
{
    hc_address_block block;
    listed *about[HC_BLOCK_MAX_ADDRESSES];
    if (!hc_manet_read_block(blocks, &block))
        return false;
    size_t count = block.count;
    for (size_t i = 0; i < count; i++)
        about[i] = find_or_add(all, block.addresses[i]);
    while (block.tlvs.left > 0) {
        hc_tlv tlv;
        if (!hc_manet_read_tlv(&block.tlvs, count, &tlv))
            return false;
        for (size_t i = tlv.first; i <= tlv.last && i < count; i++)
            if (about[i] && !apply(&tlv, i, about[i]))
                return false;
    }
    return true;
}

/* An address of the sender is neither the receiver's nor a neighbour's. */
static bool is_valid(const listed *about, hc_addr self)
{
    return about->local_if == UNTOLD ||
           (!hc_addr_equal(about->address, self) && about->link_status == UNTOLD &&
            about->other_neighb == UNTOLD);
}

/* A neighbour on another interface is two hops away (12.6), but makes no link symmetric (12.5). */
static uint8_t status_of(const listed *about, hc_addr self)
{
    bool is_beyond =
        about->other_neighb == HC_LINK_SYMMETRIC && !hc_addr_equal(about->address, self);
    return is_beyond ? HC_LINK_SYMMETRIC : about->link_status;
}

bool hc_hello_read_links(hc_hello *hello, hc_reader *blocks, hc_addr self)
{
    listing all;
    all.count = 0;
    memset(all.slots, 0, sizeof all.slots);
    while (blocks->left > 0)
        if (!read_block(&all, blocks))
            return false;
    hello->link_count = 0;
    for (const listed *about = all.addresses; about < all.addresses + all.count; about++) {
        uint8_t status = status_of(about, self);
        if (!is_valid(about, self))
            return false;
        if (status != UNTOLD && hello->link_count < HC_HELLO_MAX_LINKS)
            hello->links[hello->link_count++] =
                (hc_hello_link){about->address, status, about->priority, about->is_mpr, 0, 0};
    }
    return true;
}
