#include "methods/lockstep/thread_text.hpp"

#include <algorithm>

#include "support/flat_map.hpp"

namespace pibisim::lockstep {
namespace {

// Every item opens with one of these, which fixes what follows, so different threads read differently.
enum class Item : std::uint8_t { Process, Application, Closed, Repeated, Value, Bound, PublicChannel };

class Writer {
 public:
  Writer(Workspace& space, const Scopes& scopes, bool exact)
      : space_(space), scopes_(scopes), exact_(exact) {}

  void addThread(const Thread& thread) {
    scope_ = thread.scope;
    processes_ = {};
    terms_ = {};
    addProcess(thread.process);
  }

  ThreadText finish() {
    if (!exact_ || channelsMatter_) {
      for (const Term channel : channels_) add(Item::Closed, channel);
    }
    return std::move(text_);
  }

 private:
  template <class... Words>
  void add(Words... words) {
    space_.effort.spend(2);
    (text_.push_back(static_cast<std::uint32_t>(words)), ...);
  }

  // What was written before is replaced by its place in the text.
  template <class Key>
  bool repeats(FlatMap<Key, std::size_t>& places, Key key) {
    if (places.insert(key, text_.size())) return false;
    add(Item::Repeated, *places.find(key));
    return true;
  }

  void addProcess(ProcessId id) {
    if (id != ProcessId::Nil && repeats(processes_, id)) return;
    const Effort::Level level(space_.effort);
    const Process& process = space_.model[id];
    add(Item::Process, process.kind, process.number, process.binds.size(), process.next.size());
    addChannel(process.channel);
    for (const Term term : process.binds) addTerm(term);
    for (const Term term : {process.value, process.pattern, process.expected}) addTerm(term);
    for (const ProcessId next : process.next) addProcess(next);
  }

  void addChannel(Term channel) {
    if (channel == Term::None) return addTerm(channel);
    if (isPublicConstant(space_, channel)) {
      const auto number = std::ranges::find(channels_, channel) - channels_.begin();
      if (number == std::ssize(channels_)) channels_.push_back(channel);
      return add(Item::PublicChannel, number);
    }
    const TermStore& written = space_.model.terms;
    const bool constant = written.isApply(channel) && written.arguments(channel).empty() &&
                          space_.vocabulary.isFree(written.symbol(channel));
    channelsMatter_ = channelsMatter_ || !constant;
    addTerm(channel);
  }

  void addTerm(Term term) {
    const TermStore& written = space_.model.terms;
    if (!written.contains(term, TermKind::Variable)) return add(Item::Closed, term);
    if (repeats(terms_, term)) return;
    if (written.isApply(term)) {
      add(Item::Application, written.symbol(term));
      for (const Term argument : written.arguments(term)) addTerm(argument);
    } else if (const Term value = scopes_.find(scope_, term); value != Term::None) {
      add(Item::Value, exact_ || space_.vocabulary.isPublic(value) ? value : Term::None);
    } else {
      add(Item::Bound, written.sort(term, space_.model.signature));
    }
  }

  Workspace& space_;
  const Scopes& scopes_;
  bool exact_;
  Scopes::Id scope_ = Scopes::Id::Empty;
  FlatMap<ProcessId, std::size_t> processes_;
  FlatMap<Term, std::size_t> terms_;
  Terms channels_;
  bool channelsMatter_ = false;
  ThreadText text_;
};

}  // namespace

ThreadText exactText(Workspace& space, const Scopes& scopes, const Thread& left, const Thread& right) {
  Writer writer(space, scopes, true);
  writer.addThread(left);
  writer.addThread(right);
  return writer.finish();
}

ThreadText roughText(Workspace& space, const Scopes& scopes, const Thread& thread) {
  Writer writer(space, scopes, false);
  writer.addThread(thread);
  return writer.finish();
}

}  // namespace pibisim::lockstep
