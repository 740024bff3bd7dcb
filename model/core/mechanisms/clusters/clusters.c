/* SPDX-License-Identifier: GPL-2.0-only */
#include "mechanisms/clusters/clusters.h"

/* By then each neighbour has heard all of its own, and has told its degree. */
#define LISTENING_INTERVALS 2
#define MOST_NEIGHBOURS 4096
#define DEAF_HELLOS_FOR_DOUBT 8

const hc_param_field hc_cluster_params[] = {
    {offsetof(hc_cluster_config, scheme),
     {"Clustering", HC_PARAM_CHOICE, "lcc reelection", HC_LEAST_CHANGE, 0, 1,
      "Whether a head stays until it meets another, or gives way to any node that outranks it"}},
    {offsetof(hc_cluster_config, rank),
     {"Rank", HC_PARAM_CHOICE, "lowest-id highest-degree", HC_LOWEST_ID, 0, 1,
      "Which of two nodes is to be the head"}},
};

void hc_clusters_start(hc_clusters *clusters, hc_node *node, const hc_table_type *neighbours,
                       void *owner, hc_time interval)
{
    clusters->node = node;
    clusters->own.role = HC_ROLE_UNDECIDED;
    clusters->listens_until = node->now + LISTENING_INTERVALS * interval;
    hc_table_init(&clusters->neighbours, node, neighbours, owner, MOST_NEIGHBOURS);
}

void hc_clusters_stop(hc_clusters *clusters)
{
    if (hc_is_head(&clusters->own) && !clusters->is_borrowed)
        hc_node_report(clusters->node, HC_EVENT_HEAD_CHANGED, HC_NO_ADDRESS);
    hc_table_clear(&clusters->neighbours);
}

/* By what both have announced, so that both come to the same answer. */
static bool outranks(const hc_clusters *clusters, const hc_cluster_neighbour *neighbour)
{
    if (neighbour->hello.is_pinned)
        return true;
    if (clusters->config.rank == HC_HIGHEST_DEGREE &&
        neighbour->hello.degree != clusters->own.degree)
        return neighbour->hello.degree > clusters->own.degree;
    return hc_addr_less(hc_entry_address(&neighbour->entry), clusters->node->address);
}

/* Under LCC, heads change only where two meet or a node is left without one. */
static bool is_elected(const hc_clusters *clusters)
{
    bool has_head = false, must_wait = clusters->node->now < clusters->listens_until;
    for (const hc_cluster_neighbour *n = hc_table_first(&clusters->neighbours); n;
         n = hc_entry_next(n)) {
        if (hc_is_head(&n->hello) && outranks(clusters, n))
            return false;
        has_head |= hc_is_head(&n->hello);
        must_wait |= n->hello.role == HC_ROLE_UNDECIDED && outranks(clusters, n);
    }
    if (hc_is_head(&clusters->own))
        return true;
    if (has_head)
        return clusters->config.scheme == HC_REELECTION && !must_wait;
    return clusters->was_undecided && !must_wait;
}

static bool is_member(const hc_cluster_hello *hello)
{
    return hello->role == HC_ROLE_ORDINARY || hello->role == HC_ROLE_GATEWAY;
}

/* A head that hears a member lists that member's own head too. */
void hc_clusters_check_head(hc_clusters *clusters, hc_cluster_neighbour *neighbour)
{
    const hc_cluster_hello *own = &clusters->own, *other = &neighbour->hello;
    bool is_deaf = is_member(own) && hc_is_head(other) && other->head_count < HC_MAX_HEADS &&
                   !hc_cluster_hello_lists(other, own->heads[0].address);
    neighbour->deaf_hellos = is_deaf ? neighbour->deaf_hellos + 1 : 0;
    if (neighbour->deaf_hellos == DEAF_HELLOS_FOR_DOUBT)
        hc_node_doubt(clusters->node, hc_entry_address(&neighbour->entry));
}

/* Two members are a pair if no head of the one is, or shares a gateway with, one of the other. */
bool hc_clusters_is_pair(const hc_clusters *clusters, const hc_cluster_neighbour *neighbour)
{
    const hc_cluster_hello *own = &clusters->own, *other = &neighbour->hello;
    if (!is_member(own) || !is_member(other))
        return false;
    for (size_t i = 0; i < own->head_count; i++) {
        const hc_cluster_neighbour *head =
            hc_table_find(&clusters->neighbours, HC_KEY1(own->heads[i].address));
        if (hc_cluster_hello_lists(other, own->heads[i].address))
            return false;
        for (size_t j = 0; head && !clusters->is_borrowed && j < other->head_count; j++)
            if (hc_cluster_hello_lists(&head->hello, other->heads[j].address))
                return false;
    }
    return true;
}

static void review_as_head(hc_clusters *clusters)
{
    hc_cluster_hello *own = &clusters->own;
    own->head_count = 0;
    hc_cluster_hello_add(own, (hc_head){clusters->node->address, clusters->code});
    for (const hc_cluster_neighbour *n = hc_table_first(&clusters->neighbours); n;
         n = hc_entry_next(n))
        for (size_t i = 0; is_member(&n->hello) && i < n->hello.head_count; i++)
            hc_cluster_hello_add(own, n->hello.heads[i]);
}

/* A member keeps its own head for as long as it can. */
static void review_as_member(hc_clusters *clusters)
{
    hc_cluster_hello *own = &clusters->own;
    const hc_cluster_neighbour *kept =
        hc_table_find(&clusters->neighbours, HC_KEY1(own->heads[0].address));
    own->head_count = 0;
    if (kept && hc_is_head(&kept->hello))
        hc_cluster_hello_add(own, kept->hello.heads[0]);
    const hc_cluster_neighbour *first = hc_table_first(&clusters->neighbours);
    for (const hc_cluster_neighbour *n = first; n; n = hc_entry_next(n))
        if (hc_is_head(&n->hello))
            hc_cluster_hello_add(own, n->hello.heads[0]);
    own->role = own->head_count == 0   ? HC_ROLE_UNDECIDED
                : own->head_count == 1 ? HC_ROLE_ORDINARY
                                       : HC_ROLE_GATEWAY;
    for (const hc_cluster_neighbour *n = first; n && own->role == HC_ROLE_ORDINARY;
         n = hc_entry_next(n))
        if (hc_clusters_is_pair(clusters, n))
            own->role = HC_ROLE_GATEWAY;
}

void hc_clusters_review(hc_clusters *clusters)
{
    if (hc_is_head(&clusters->own))
        review_as_head(clusters);
    else
        review_as_member(clusters);
}

void hc_clusters_decide(hc_clusters *clusters)
{
    hc_node *node = clusters->node;
    hc_cluster_hello *own = &clusters->own;
    hc_cluster_role below = hc_node_standing_below(node, node->address).role;
    bool was_elected = hc_is_head(own) && !clusters->is_borrowed;
    clusters->is_borrowed |= below != HC_ROLE_NONE; /* a radio that is switched off has no role */
    bool is_head =
        clusters->is_borrowed ? below == HC_ROLE_HEAD : node->is_pinned || is_elected(clusters);
    if (was_elected != (is_head && !clusters->is_borrowed))
        hc_node_report(node, HC_EVENT_HEAD_CHANGED, was_elected ? HC_NO_ADDRESS : node->address);
    own->role = is_head ? HC_ROLE_HEAD : HC_ROLE_UNDECIDED;
    own->is_pinned = node->is_pinned;
    uint32_t degree = clusters->neighbours.count;
    own->degree = degree < UINT8_MAX ? (uint8_t)degree : UINT8_MAX;
    hc_clusters_review(clusters);
    clusters->was_undecided = own->role == HC_ROLE_UNDECIDED;
}

hc_standing hc_clusters_standing(const hc_clusters *clusters, hc_addr address)
{
    const hc_cluster_neighbour *neighbour = hc_table_find(&clusters->neighbours, HC_KEY1(address));
    if (!neighbour && !hc_addr_equal(address, clusters->node->address))
        return (hc_standing){HC_ROLE_ABSENT, HC_NO_ADDRESS};
    const hc_cluster_hello *hello = neighbour ? &neighbour->hello : &clusters->own;
    return (hc_standing){hello->role,
                         hello->head_count > 0 ? hello->heads[0].address : HC_NO_ADDRESS};
}
