// A list whose copies share their items. Copying takes constant time, and so does adding to the end of the
// longest copy, so a chain of ever longer lists takes linear space. Changing one copy never moves another's
// items.
#pragma once

#include <memory>
#include <vector>

namespace pibisim {

template <class Item>
class SharedList {
 public:
  const Item* begin() const { return items_ ? items_->data() : nullptr; }
  const Item* end() const { return begin() + size_; }
  std::size_t size() const { return size_; }
  const Item& operator[](std::size_t place) const { return begin()[place]; }

  void insert(std::size_t place, const Item& item) {
    const bool appends = items_ && place == items_->size() && place < items_->capacity();
    if (!appends) own();
    items_->insert(items_->begin() + static_cast<std::ptrdiff_t>(place), item);
    ++size_;
  }
  void erase(std::size_t place) {
    own();
    items_->erase(items_->begin() + static_cast<std::ptrdiff_t>(place));
    --size_;
  }

  // What it takes beyond the list that it was copied from.
  std::size_t ownBytes() const {
    return items_.use_count() == 1 ? 64 + items_->capacity() * sizeof(Item) : 0;
  }

 private:
  void own() {
    if (items_.use_count() == 1 && items_->size() == size_) return;
    auto copy = std::make_shared<std::vector<Item>>();
    copy->reserve(size_ + size_ / 4 + 2);
    copy->assign(begin(), end());
    items_ = std::move(copy);
  }

  std::shared_ptr<std::vector<Item>> items_;  // The first size_ of them.
  std::size_t size_ = 0;
};

}  // namespace pibisim
