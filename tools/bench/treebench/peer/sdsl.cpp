// The peer of treebench: sdsl-lite's bp_support_sada with packed labels.
//
// It reads 32-bit words from the file named first: the number of nodes, the
// number of queries, each node's depth and label in preorder, and the preorder
// numbers to ask about. It prints "name nanoseconds checksum" for each operation.
#include <chrono>
#include <cstdio>
#include <fstream>
#include <sdsl/bp_support_sada.hpp>
#include <vector>

using u64 = uint64_t;

struct Tree {
  sdsl::bit_vector bits;
  sdsl::int_vector<> labels;
  sdsl::bp_support_sada<> bp;

  u64 none() const { return bits.size(); }
  u64 label(u64 v) const { return labels[bp.rank(v) - 1]; }
  u64 parent(u64 v) const { return bp.enclose(v); }
  u64 first_child(u64 v) const { return bits[v + 1] ? v + 1 : none(); }
  u64 next_sibling(u64 v) const {
    u64 next = bp.find_close(v) + 1;
    return next < none() && bits[next] ? next : none();
  }
  u64 lca(u64 u, u64 v) const {
    if (u > v) std::swap(u, v);
    return bp.find_close(u) > v ? u : bp.double_enclose(u, v);
  }
};

template <class F> void measure(const char *name, u64 count, F run) {
  run(); // warms the processor's caches, as treebench does
  auto start = std::chrono::steady_clock::now();
  u64 checksum = run();
  std::chrono::duration<double, std::nano> took = std::chrono::steady_clock::now() - start;
  std::printf("%s %f %lu\n", name, took.count() / count, checksum);
}

int main(int, char **argv) {
  std::ifstream in(argv[1], std::ios::binary);
  auto word = [&] {
    uint32_t x = 0;
    in.read(reinterpret_cast<char *>(&x), sizeof x);
    return u64{x};
  };
  const u64 n = word();
  std::vector<u64> nodes(word());
  Tree t{sdsl::bit_vector(2 * n), sdsl::int_vector<>(n), {}};
  for (u64 i = 0; i < n; i++) {
    t.bits[2 * i - word()] = 1;
    t.labels[i] = word();
  }
  sdsl::util::bit_compress(t.labels);
  t.bp = sdsl::bp_support_sada<>(&t.bits);
  for (u64 &v : nodes) v = t.bp.select(word() + 1);

  u64 bytes = sdsl::size_in_bytes(t.bits) + sdsl::size_in_bytes(t.labels) + sdsl::size_in_bytes(t.bp);
  std::printf("bits %f 0\n", 8.0 * bytes / n);

  measure("walk", n, [&] {
    u64 sum = 0;
    std::vector<u64> path;
    for (u64 v = 0; v != t.none();) {
      sum += t.label(v) + path.size();
      u64 next = t.first_child(v);
      if (next != t.none()) path.push_back(v);
      else next = t.next_sibling(v);
      for (; next == t.none() && !path.empty(); path.pop_back()) next = t.next_sibling(path.back());
      v = next;
    }
    return sum;
  });
  auto random = [&](const char *name, auto op) {
    measure(name, nodes.size() - 1, [&] {
      u64 sum = 0;
      for (size_t i = 1; i < nodes.size(); i++) sum += op(nodes[i], nodes[i - 1]);
      return sum;
    });
  };
  volatile u64 sink; // keeps an answer that has no counterpart in Copse from being optimised away
  random("label", [&](u64 v, u64) { return t.label(v); });
  random("nextsibling", [&](u64 v, u64) { return t.next_sibling(v) != t.none(); });
  random("parent", [&](u64 v, u64) { return t.parent(v) != t.none(); });
  random("lca", [&](u64 v, u64 u) { return (sink = t.lca(u, v)) == v; });
}
