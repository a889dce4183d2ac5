// The life of a rank other than 0: it searches whatever query the leader is at, and reports no verdict.
#pragma once

#include "check/check.hpp"
#include "cluster/transport.hpp"
#include "frontend/common/load_options.hpp"

namespace pibisim::cluster {

// Returns when the leader says so, with the transport closed. `complain` is told why this rank cannot help
// with a model, as when it lacks an imported file.
void follow(Transport& transport, const CheckOptions& options, const LoadOptions& load,
            const std::function<void(const std::string&)>& complain);

}  // namespace pibisim::cluster
