/* SPDX-License-Identifier: GPL-2.0-only */
#include "mac/dcf/protocols.h"
#include "mac/token/protocols.h"
#include "multicast/admr/protocols.h"
#include "multicast/assm/protocols.h"
#include "multicast/bemrp/protocols.h"
#include "multicast/cbt/protocols.h"
#include "multicast/hopcast-m/protocols.h"
#include "multicast/maodv/protocols.h"
#include "multicast/nvsp-m/protocols.h"
#include "multicast/odmrp/protocols.h"
#include "multicast/smf/protocols.h"
#include "multicast/ssmf/protocols.h"
#include "unicast/aodv/protocols.h"
#include "unicast/aomdv/protocols.h"
#include "unicast/babel/protocols.h"
#include "unicast/cgsr/protocols.h"
#include "unicast/dfr/protocols.h"
#include "unicast/fsr/protocols.h"
#include "unicast/gpsr/protocols.h"
#include "unicast/greedy/protocols.h"
#include "unicast/hopcast-u/protocols.h"
#include "unicast/lanmar/protocols.h"
#include "unicast/nvsp/protocols.h"
#include "unicast/olsr/protocols.h"
#include "unicast/q-routing/protocols.h"
#include "unicast/qgeo/protocols.h"

#include <string.h>

/* clang-format off */
static const hc_protocol *const protocols[] = {
    &hc_nvsp,
    &hc_nvsp_slow_first,
    &hc_forp,
    &hc_minhop,
    &hc_fsr_protocol,
    &hc_lanmar_protocol,
    &hc_dfr,
    &hc_flat_dsdv,
    &hc_dscr,
    &hc_cgsr_protocol,
    &hc_smf_cf,
    &hc_smf_smpr,
    &hc_smf_nsmpr,
    &hc_smf_ecds,
    &hc_smf_mprcds,
    &hc_ssmf,
    &hc_ssmf_simple,
    &hc_ssmf_measured,
    &hc_assm_periodic,
    &hc_assm_triggered,
    &hc_odmrp,
    &hc_admr_protocol,
    &hc_nvsp_m_protocol,
    &hc_bemrp,
    &hc_maodv_protocol,
    &hc_cbt_protocol,
    &hc_aodv_ll,
    &hc_olsr_ll,
    &hc_aodv_etx,
    &hc_olsr_etx,
    &hc_babel_protocol,
    &hc_aodv_energy,
    &hc_gpsr,
    &hc_greedy,
    &hc_qgeo,
    &hc_q_routing,
    &hc_aomdv_protocol,
    &hc_hopcast_u,
    &hc_hopcast_m,
};
/* clang-format on */

size_t hc_protocol_count(void)
{
    return HC_COUNT_OF(protocols);
}

const hc_protocol *hc_protocol_at(size_t index)
{
    return protocols[index];
}

static const hc_protocol *find(const hc_protocol *const *list, size_t count, const char *name)
{
    for (size_t i = 0; i < count; i++)
        if (strcmp(list[i]->info.name, name) == 0)
            return list[i];
    return NULL;
}

const hc_protocol *hc_protocol_find(const char *name)
{
    return find(protocols, HC_COUNT_OF(protocols), name);
}

const hc_protocol *hc_mac_find(const char *name)
{
    static const hc_protocol *const macs[] = {&hc_token_mac, &hc_dcf_mac};
    return find(macs, HC_COUNT_OF(macs), name);
}
