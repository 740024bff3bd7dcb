/* SPDX-License-Identifier: GPL-2.0-only */
/* aodv-energy, a variant of aodv-ll in which a relay costs more as its battery empties. */
#ifndef HC_AODV_ENERGY_H
#define HC_AODV_ENERGY_H

#include "base/rules.h"

extern const hc_param_default hc_aodv_energy_defaults[];
extern const hc_variant hc_aodv_energy_variant;

#endif
