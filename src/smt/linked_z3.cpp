// The Z3 library. No other file includes z3.h.
#include <sys/mman.h>
#include <z3.h>

#include <condition_variable>
#include <cstdlib>
#include <mutex>
#include <thread>
#include <utility>

#include "smt/backend.hpp"

namespace pibisim::smt {
namespace {

// A new context fills 16 MiB of tables, and most of its start-up is the page faults. So ask for huge
// pages where the allocator is about to put them. Freeing the first block teaches glibc to serve that
// size from its heap; the second is that stretch of heap. Elsewhere this does no good and no harm.
void adviseHugePages() {
  constexpr std::size_t bytes = 20U << 20U;
  constexpr std::size_t page = 4096;
  for (int i = 0; i < 2; ++i) {
    void* block = std::malloc(bytes);
    void* start = block;
    std::size_t space = bytes;
    if (block != nullptr && std::align(page, bytes - page, start, space) != nullptr) {
      madvise(start, bytes - page, MADV_HUGEPAGE);
    }
    std::free(block);
  }
}

Z3_context makeContext() {
  adviseHugePages();
  Z3_config config = Z3_mk_config();
  Z3_context context = Z3_mk_context_rc(config);
  Z3_del_config(config);
  if (context == nullptr) throw Undecided(std::string(failurePrefix) + "Z3 could not start");
  Z3_set_error_handler(context, nullptr);
  return context;
}

void throwOnError(Z3_context context, const Budget& budget) {
  const Z3_error_code code = Z3_get_error_code(context);
  if (code == Z3_OK) return;
  budget.poll();
  throw Undecided(std::string(failurePrefix) + "Z3 reported an error: " + Z3_get_error_msg(context, code));
}

// The expressions of one problem, alive as long as this is.
class Translation {
 public:
  Translation(Z3_context context, const Budget& budget) : context_(context), budget_(budget) {}
  Translation(const Translation&) = delete;
  Translation& operator=(const Translation&) = delete;
  ~Translation() {
    for (Z3_ast ast : kept_) Z3_dec_ref(context_, ast);
  }

  void translate(const Problem& problem) {
    message_ = Z3_mk_uninterpreted_sort(context_, Z3_mk_string_symbol(context_, "Message"));
    keep(Z3_sort_to_ast(context_, message_));
    for (const Declaration& declaration : problem.declarations()) {
      const std::vector<Z3_sort> domain(declaration.arity, message_);
      Z3_sort range = declaration.isPredicate ? Z3_mk_bool_sort(context_) : message_;
      Z3_symbol name = Z3_mk_int_symbol(context_, static_cast<int>(functions_.size()));
      functions_.push_back(Z3_mk_func_decl(context_, name, declaration.arity, domain.data(), range));
      keep(Z3_func_decl_to_ast(context_, functions_.back()));
    }
    std::vector<Z3_ast> operands;
    for (const Node& node : problem.nodes()) {
      operands.clear();
      for (const Expr operand : node.operands) operands.push_back((*this)[operand]);
      expressions_.push_back(keep(build(node, operands)));
    }
  }

  Z3_ast operator[](Expr expr) const { return expressions_[static_cast<std::size_t>(expr)]; }

 private:
  Z3_ast keep(Z3_ast ast) {
    throwOnError(context_, budget_);
    Z3_inc_ref(context_, ast);
    return kept_.emplace_back(ast);
  }

  Z3_ast build(const Node& node, const std::vector<Z3_ast>& operands) {
    const auto count = static_cast<unsigned>(operands.size());
    switch (node.op) {
      case Op::Apply:
        return Z3_mk_app(context_, functions_[static_cast<std::size_t>(node.function)], count,
                         operands.data());
      case Op::Variable:
        return Z3_mk_fresh_const(context_, "x", message_);
      case Op::Equal:
        return Z3_mk_eq(context_, operands[0], operands[1]);
      case Op::Not:
        return Z3_mk_not(context_, operands[0]);
      case Op::And:
        return count == 0 ? Z3_mk_true(context_) : Z3_mk_and(context_, count, operands.data());
      case Op::Or:
        return count == 0 ? Z3_mk_false(context_) : Z3_mk_or(context_, count, operands.data());
      case Op::Xor:
        return Z3_mk_xor(context_, operands[0], operands[1]);
      case Op::Implies:
        return Z3_mk_implies(context_, operands[0], operands[1]);
      case Op::Forall:
        break;
    }
    std::vector<Z3_app> variables(count - 1);
    for (unsigned i = 0; i + 1 < count; ++i) variables[i] = Z3_to_app(context_, operands[i]);
    return Z3_mk_forall_const(context_, 1, count - 1, variables.data(), 0, nullptr, operands.back());
  }

  Z3_context context_;
  const Budget& budget_;
  Z3_sort message_ = nullptr;
  std::vector<Z3_func_decl> functions_;
  std::vector<Z3_ast> expressions_;
  std::vector<Z3_ast> kept_;
};

// Interrupts Z3 once the budget of the running check is spent. Starting a check clears a pending
// interrupt, so the interrupt is repeated.
class Watcher {
 public:
  explicit Watcher(Z3_context context)
      : thread_([this, context](const std::stop_token& stop) { run(context, stop); }) {}

  void watch(const Budget* budget) {
    const std::lock_guard lock(mutex_);
    budget_ = budget;
  }

 private:
  void run(Z3_context context, const std::stop_token& stop) {
    std::condition_variable_any wake;
    std::unique_lock lock(mutex_);
    while (!wake.wait_for(lock, stop, std::chrono::milliseconds(50), [&] { return stop.stop_requested(); })) {
      if (budget_ != nullptr && budget_->stopped()) Z3_interrupt(context);
    }
  }

  std::mutex mutex_;
  const Budget* budget_ = nullptr;
  std::jthread thread_;
};

class LinkedZ3 final : public Backend {
 public:
  LinkedZ3() : context_(makeContext()), watcher_(context_) {}
  LinkedZ3(const LinkedZ3&) = delete;
  LinkedZ3& operator=(const LinkedZ3&) = delete;
  ~LinkedZ3() override {
    dropSolver();
    Z3_del_context(context_);
  }

  Status check(const Problem& problem, const Budget& budget) override {
    Translation translation(context_, budget);
    translation.translate(problem);
    return inScope(problem.isQuantified(), budget, [&] {
      for (const Expr assertion : problem.assertions()) {
        Z3_solver_assert(context_, solver_, translation[assertion]);
        throwOnError(context_, budget);
      }
    });
  }

  Status check(const Script& script, const Budget& budget) override {
    return inScope(script.quantified, budget, [&] {
      Z3_solver_from_string(context_, solver_, script.commands.c_str());
      throwOnError(context_, budget);
    });
  }

 private:
  void dropSolver() {
    if (solver_ != nullptr) Z3_solver_dec_ref(context_, std::exchange(solver_, nullptr));
  }

  void configure(bool quantified) {
    if (solver_ != nullptr && quantified == limited_) return;
    if (solver_ == nullptr) {
      solver_ = Z3_mk_simple_solver(context_);
      Z3_solver_inc_ref(context_, solver_);
    }
    limited_ = quantified;
    Z3_params params = Z3_mk_params(context_);
    Z3_params_inc_ref(context_, params);
    Z3_params_set_bool(context_, params, Z3_mk_string_symbol(context_, "ctrl_c"), false);
    Z3_params_set_uint(context_, params, Z3_mk_string_symbol(context_, "rlimit"),
                       quantified ? quantifiedResourceLimit : 0);
    Z3_solver_set_params(context_, solver_, params);
    Z3_params_dec_ref(context_, params);
  }

  template <class Assert>
  Status inScope(bool quantified, const Budget& budget, const Assert& assertAll) {
    budget.poll();
    try {
      watcher_.watch(&budget);
      configure(quantified);
      Z3_solver_push(context_, solver_);
      throwOnError(context_, budget);
      assertAll();
      const Z3_lbool result = Z3_solver_check(context_, solver_);
      throwOnError(context_, budget);
      watcher_.watch(nullptr);
      budget.poll();
      Z3_solver_pop(context_, solver_, 1);
      throwOnError(context_, budget);
      return result == Z3_L_TRUE ? Status::Sat : result == Z3_L_FALSE ? Status::Unsat : Status::Unknown;
    } catch (...) {
      watcher_.watch(nullptr);
      dropSolver();  // Its scope may still be open.
      throw;
    }
  }

  Z3_context context_;
  Z3_solver solver_ = nullptr;
  bool limited_ = false;
  Watcher watcher_;
};

}  // namespace

std::unique_ptr<Backend> makeLinkedZ3() { return std::make_unique<LinkedZ3>(); }

std::string linkedZ3Version() {
  unsigned major = 0;
  unsigned minor = 0;
  unsigned build = 0;
  unsigned revision = 0;
  Z3_get_version(&major, &minor, &build, &revision);
  return "Z3 " + std::to_string(major) + '.' + std::to_string(minor) + '.' + std::to_string(build);
}

}  // namespace pibisim::smt
