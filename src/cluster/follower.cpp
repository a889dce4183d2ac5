// The ticker turns each order into a Work and stops the one before; the calling thread searches the latest.
#include "cluster/follower.hpp"

#include <utility>

#include "cluster/identity.hpp"
#include "cluster/relay.hpp"
#include "cluster/wire.hpp"
#include "frontend/load.hpp"
#include "support/ticker.hpp"

namespace pibisim::cluster {
namespace {

struct Work {
  Work(Order order, const Limits& limits) : order(std::move(order)), table(positionTableBytes(limits)) {}

  const Order order;
  PositionTable table;
  std::atomic<bool> stop{false};
  std::atomic<std::uint64_t> states{0};
};

class Follower {
 public:
  Follower(Transport& transport, CheckOptions options, LoadOptions load)
      : relay_(transport), options_(std::move(options)), load_(std::move(load)) {
    options_.rank = transport.rank();
    // The leader keeps the time, and saves the solver's queries.
    options_.limits.seconds.reset();
    options_.solver.dumpFolder.clear();
  }

  void run(const std::function<void(const std::string&)>& complain) {
    const std::jthread ticker = startTicker(relay_.period(), [this] { step(); });
    std::string lastComplaint;
    while (const std::shared_ptr<Work> work = next()) {
      try {
        search(*work);
      } catch (const std::exception& error) {
        if (!work->stop && lastComplaint != error.what()) complain(lastComplaint = error.what());
      }
    }
  }

 private:
  void step() {
    News own;
    if (current_) own = {encode(current_->table.takeExports()), current_->table.claims(), current_->states};
    const News heard = relay_.exchange(std::move(own));
    if (serial_ != relay_.serial()) obey();
    if (current_) {
      importInto(current_->table, heard.entries);
      current_->table.setForeignClaims(heard.claims);
    }
    if (relay_.finished()) {
      const std::lock_guard lock(mutex_);
      finished_ = true;
      changed_.notify_one();
    }
  }

  void obey() {
    if (current_) current_->stop = true;
    current_.reset();
    serial_ = relay_.serial();
    // Only the lazy search has subproblems to share.
    if (relay_.order().kind == Order::Kind::Work && options_.reductions.lazy) {
      current_ = std::make_shared<Work>(relay_.order(), options_.limits);
      current_->table.exportFrom(0);
    }
    const std::lock_guard lock(mutex_);
    waiting_ = current_;
    changed_.notify_one();
  }

  // Null at the end.
  std::shared_ptr<Work> next() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return waiting_ || finished_; });
    return std::exchange(waiting_, nullptr);
  }

  void search(Work& work) {
    CheckOptions options = options_;
    options.limits.interrupt = &work.stop;
    options.table = &work.table;
    options.certify = Certify::Off;  // The verdict is that of rank 0.
    options.onProgress = [&work](const Progress& progress) { work.states = progress.states; };
    const Order& order = work.order;
    if (identity_ != order.identity) {
      const Budget budget(options.limits);
      model_ = std::make_unique<Model>(loadModelText(order.path, order.text, load_.within(budget)));
      identity_ = identityOf(*model_, options).joined();
    }
    if (identity_ != order.identity)
      throw InputError("its options or imported files differ from those of rank 0");
    checkQuery(*model_, order.query, options);
  }

  Relay relay_;  // The ticker's, with the next two.
  std::uint64_t serial_ = 0;
  std::shared_ptr<Work> current_;

  CheckOptions options_;
  LoadOptions load_;
  std::unique_ptr<Model> model_;
  std::string identity_;

  std::mutex mutex_;  // For the rest.
  std::condition_variable changed_;
  std::shared_ptr<Work> waiting_;
  bool finished_ = false;
};

}  // namespace

void follow(Transport& transport, const CheckOptions& options, const LoadOptions& load,
            const std::function<void(const std::string&)>& complain) {
  Follower(transport, options, load).run(complain);
  transport.close();
}

}  // namespace pibisim::cluster
