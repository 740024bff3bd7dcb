The manual's pages remark on what single settings do. Each experiment here changes one such setting. Unless its
title says otherwise, it has the default scenario with 30 s of traffic. ``scripts/studies/choices.toml`` has the
details.
