// One function for each command, each in a file of its own. A command turns its flags into one call
// of the session and shows the result. It throws Error for bad input.
#pragma once

namespace wormpath::cli {

class Invocation;

void core_command(Invocation& run);
void path_command(Invocation& run);
void batch_command(Invocation& run);
void around_command(Invocation& run);
void separation_command(Invocation& run);
void brokers_command(Invocation& run);
void serve_command(Invocation& run);
void status_command(Invocation& run);
void probe_command(Invocation& run);
void forget_command(Invocation& run);
void export_command(Invocation& run);
void experiment_command(Invocation& run);

}  // namespace wormpath::cli
