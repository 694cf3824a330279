#include <unistd.h>

#include <csignal>

#include "repl/program/batch.hpp"
#include "repl/program/hand_in.hpp"
#include "repl/program/notebook.hpp"
#include "repl/program/prompt.hpp"
#include "repl/program/resources.hpp"

namespace knaster {
namespace {

int run(const Options& options) {
  if (options.help || options.version) {
    print(options.help ? usage_text() : "knaster " KNASTER_VERSION "\n");
    return 0;
  }
  if (options.install_kernel) {
    install_kernel();
    return 0;
  }
  const std::size_t exercises = options.lesson.empty() ? 0 : check_sheet(options);
  if (!options.lesson.empty() && exercises == 0) return kExitBadInput;
  if (options.jobs > 0) return run_batch(options, exercises);
  if (exercises > 0) return grade_hand_in(options, options.inputs);

  // An editor's request to stop a command may come when that has just ended.
  if (options.json && (options.inputs.empty() || options.interactive)) std::signal(SIGINT, SIG_IGN);
  Runner runner(options);
  if (options.cells) {
    serve_cells(runner);
    return 0;
  }
  for (const Input& input : options.inputs) {
    if (runner.session().finished()) {
      runner.pass_over(input);
    } else if (!runner.run(input)) {
      break;
    }
  }
  if (!options.inputs.empty() && !options.interactive) return runner.conclude();
  if (options.json || isatty(STDIN_FILENO) == 0) {
    runner.run_stream(false);
    return runner.conclude();
  }
  if (options.inputs.empty()) {
    print("knaster " KNASTER_VERSION ". Type a recurrence, `tutorial` or `help`.\n");
  }
  run_prompt(runner);
  return options.strict || options.keep_going ? runner.conclude() : 0;
}

}  // namespace
}  // namespace knaster

int main(int count, char** words) {
  using namespace knaster;
  prepare_process();
  try {
    return run(parse_options(count, words));
  } catch (...) {
    return report_fatal_error();
  }
}
