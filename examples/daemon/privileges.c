/* SPDX-License-Identifier: GPL-2.0-only */
#include "privileges.h"

#include "system.h"

#include <cap-ng.h>
#include <pwd.h>
#include <sys/prctl.h>
#include <unistd.h>

void hcd_drop_privileges(const char *user)
{
    const struct passwd *account = getpwnam(user);
    bool is_root = geteuid() == 0;
    capng_clear(CAPNG_SELECT_BOTH);
    capng_update(CAPNG_ADD, CAPNG_EFFECTIVE | CAPNG_PERMITTED, CAP_NET_ADMIN);
    int result;
    if (is_root && account && account->pw_uid != 0)
        result = capng_change_id((int)account->pw_uid, (int)account->pw_gid,
                                 CAPNG_DROP_SUPP_GRP | CAPNG_CLEAR_BOUNDING);
    else
        result = capng_apply(is_root ? CAPNG_SELECT_BOTH : CAPNG_SELECT_CAPS);
    if (!account || result != 0)
        hcd_fail("cannot drop its privileges and become the user '%s'", user);
    hcd_check(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0), "drop its privileges");
}
