// The pieces that the blobs of the shadow tables are made of. They are spelt out here, rather than
// borrowed from the engine, because they must never change.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

namespace cel::sql::rules {

inline constexpr size_t kWordBytes = 8;

// The most significant byte first.
inline void appendWord(std::string& out, uint64_t word) {
  for (size_t left = kWordBytes; left-- > 0;) out += static_cast<char>(word >> (8 * left));
}

// Requires at least kWordBytes.
inline uint64_t lastWordOf(std::string_view bytes) {
  uint64_t word = 0;
  for (const char byte : bytes.substr(bytes.size() - kWordBytes)) {
    word = word << 8U | static_cast<uint8_t>(byte);
  }
  return word;
}

// The 64-bit FNV-1a hash of `first` followed by `second`.
inline uint64_t checksumOf(std::string_view first, std::string_view second = {}) {
  uint64_t sum = 0xCBF29CE484222325U;
  for (const std::string_view bytes : {first, second}) {
    for (const char byte : bytes) sum = (sum ^ static_cast<uint8_t>(byte)) * 0x100000001B3U;
  }
  return sum;
}

// A record ends with a checksum, which also covers `owner`, the other column that it belongs with.
class RecordWriter {
 public:
  // Seven bits to a byte, the lowest first. The top bit says that more follow.
  void addCount(size_t count) {
    for (; count >= 0x80; count >>= 7U) bytes_ += static_cast<char>(count | 0x80U);
    bytes_ += static_cast<char>(count);
  }
  void addString(std::string_view text) {
    addCount(text.size());
    bytes_ += text;
  }

  std::string finish(std::string_view owner) {
    appendWord(bytes_, checksumOf(owner, bytes_));
    return std::move(bytes_);
  }

 private:
  std::string bytes_;
};

// Once it has met damage, it is at the end and gives zeros and empty strings.
class RecordReader {
 public:
  // Of a part of a record that has been checked.
  explicit RecordReader(std::string_view part) : rest_(part) {}
  RecordReader(std::string_view owner, std::string_view record) {
    if (record.size() >= kWordBytes) rest_ = record.substr(0, record.size() - kWordBytes);
    if (record.size() < kWordBytes || checksumOf(owner, rest_) != lastWordOf(record)) fail();
  }

  bool atEnd() const { return rest_.empty(); }
  bool isDamaged() const { return isDamaged_; }

  size_t count() {
    size_t count = 0;
    for (unsigned shift = 0; shift < 28 && !rest_.empty(); shift += 7) {
      const auto byte = static_cast<uint8_t>(rest_[0]);
      rest_.remove_prefix(1);
      count |= size_t{byte & 0x7FU} << shift;
      if (byte < 0x80) return count;
    }
    fail();
    return 0;
  }

  std::string_view string() {
    const size_t size = count();
    if (size > rest_.size()) fail();
    const std::string_view text = rest_.substr(0, size);
    rest_.remove_prefix(text.size());
    return text;
  }

 private:
  void fail() {
    isDamaged_ = true;
    rest_ = {};
  }

  std::string_view rest_;
  bool isDamaged_ = false;
};

}  // namespace cel::sql::rules
