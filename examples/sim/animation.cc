// SPDX-License-Identifier: GPL-2.0-only
#include "animation.h"

#include <dlfcn.h>
#include <stdexcept>

namespace ns3::hopcast::sim
{

// ns-3's netanim module brings LTE, WiMAX and more, whose loading would slow every start.
Animator
FindAnimator()
{
#if defined(HOPCAST_NETANIM_LIBRARY)
    void* library = dlopen(HOPCAST_NETANIM_LIBRARY, RTLD_LAZY);
    if (!library)
    {
        throw std::invalid_argument(std::string("--anim: ") + dlerror());
    }
    return reinterpret_cast<Animator>(dlsym(library, "HopcastAnimate"));
#elif defined(HOPCAST_NETANIM)
    return HopcastAnimate;
#else
    throw std::invalid_argument("--anim: this build has no netanim module");
#endif
}

} // namespace ns3::hopcast::sim
