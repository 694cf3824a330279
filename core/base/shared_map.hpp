// An ordered map that is copied in constant time. Copies share their nodes, and a change makes only the path to its key
// anew: an AVL tree that is never changed in place.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

namespace knaster {

template <typename Key, typename Mapped>
class SharedMap {
 public:
  [[nodiscard]] bool empty() const { return root_ == nullptr; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool contains(const Key& key) const { return find(key) != nullptr; }

  // The pointer lasts while this map or a copy of it keeps the entry.
  [[nodiscard]] const Mapped* find(const Key& key) const {
    const Node* node = root_.get();
    while (node != nullptr && key != node->entry->first) {
      node = (key < node->entry->first ? node->left : node->right).get();
    }
    return node == nullptr ? nullptr : &node->entry->second;
  }

  // Adds the entry, in place of any with the same key.
  void set(const Key& key, Mapped value) {
    const bool is_new = !contains(key);
    root_ = with(root_, std::make_shared<const std::pair<Key, Mapped>>(key, std::move(value)));
    if (is_new) ++size_;
  }

  void erase(const Key& key) {
    if (!contains(key)) return;
    root_ = without(root_, key);
    --size_;
  }

  // In ascending order.
  [[nodiscard]] std::vector<Key> keys() const {
    std::vector<Key> result;
    result.reserve(size_);
    collect(root_, result);
    return result;
  }

 private:
  struct Node;
  using Tree = std::shared_ptr<const Node>;
  using Entry = std::shared_ptr<const std::pair<Key, Mapped>>;
  struct Node {
    Tree left;
    Entry entry;
    Tree right;
    int height;
  };

  static int height(const Tree& tree) { return tree ? tree->height : 0; }

  static Tree join(const Tree& left, const Entry& entry, const Tree& right) {
    return std::make_shared<const Node>(Node{left, entry, right, 1 + std::max(height(left), height(right))});
  }

  // For sides whose heights differ by two at most.
  static Tree balance(const Tree& left, const Entry& entry, const Tree& right) {
    if (left && left->height > height(right) + 1) {
      const Tree& inner = left->right;
      if (height(left->left) >= height(inner)) return join(left->left, left->entry, join(inner, entry, right));
      return join(join(left->left, left->entry, inner->left), inner->entry, join(inner->right, entry, right));
    }
    if (right && right->height > height(left) + 1) {
      const Tree& inner = right->left;
      if (height(right->right) >= height(inner)) return join(join(left, entry, inner), right->entry, right->right);
      return join(join(left, entry, inner->left), inner->entry, join(inner->right, right->entry, right->right));
    }
    return join(left, entry, right);
  }

  static Tree with(const Tree& tree, const Entry& entry) {
    if (!tree) return join(nullptr, entry, nullptr);
    if (entry->first < tree->entry->first) return balance(with(tree->left, entry), tree->entry, tree->right);
    if (tree->entry->first < entry->first) return balance(tree->left, tree->entry, with(tree->right, entry));
    return join(tree->left, entry, tree->right);
  }

  // For a key that is there.
  static Tree without(const Tree& tree, const Key& key) {
    if (key < tree->entry->first) return balance(without(tree->left, key), tree->entry, tree->right);
    if (tree->entry->first < key) return balance(tree->left, tree->entry, without(tree->right, key));
    if (!tree->right) return tree->left;
    const Node* next = tree->right.get();
    while (next->left) next = next->left.get();
    return balance(tree->left, next->entry, without(tree->right, next->entry->first));
  }

  static void collect(const Tree& tree, std::vector<Key>& keys) {
    if (!tree) return;
    collect(tree->left, keys);
    keys.push_back(tree->entry->first);
    collect(tree->right, keys);
  }

  Tree root_;
  std::size_t size_ = 0;
};

}  // namespace knaster
