#include "engine/json/writer.h"

#include <cmath>
#include <utility>

#include "engine/base/ascii.h"
#include "engine/base/base64.h"
#include "engine/base/bytes.h"
#include "engine/base/failure.h"
#include "engine/value/containers.h"
#include "engine/value/object.h"
#include "engine/value/scalar_text.h"

namespace cel::json {
namespace {

constexpr uint64_t kStepsToFormat = 4;

bool needsEscape(char byte) {
  return static_cast<uint8_t>(byte) < ' ' || byte == '"' || byte == '\\';
}

bool anyNeedsEscape(uint64_t bytes) {
  return (markFirstBelow(bytes, ' ') | markFirstEqual(bytes, '"') | markFirstEqual(bytes, '\\')) !=
         0;
}

size_t countPlain(std::string_view text) {
  size_t at = 0;
  while (at + 8 <= text.size() && !anyNeedsEscape(loadUnaligned<uint64_t>(&text[at]))) at += 8;
  if (at + 8 > text.size() && !anyNeedsEscape(packShort(text.substr(at)))) return text.size();
  while (at < text.size() && !needsEscape(text[at])) ++at;
  return at;
}

void writeEscape(TextBuilder& out, char byte) {
  constexpr std::string_view kBytes = "\"\\\b\f\n\r\t";
  constexpr std::string_view kLetters = "\"\\bfnrt";
  out += '\\';
  if (const size_t known = kBytes.find(byte); known != std::string_view::npos) {
    out += kLetters[known];
    return;
  }
  out += "u00";
  out += hexDigit(static_cast<uint8_t>(byte) >> 4U);
  out += hexDigit(static_cast<uint8_t>(byte) & 0xFU);
}

class Writer {
 public:
  explicit Writer(Context& context) : context_(context), out_(context.arena(), 64) {}

  Value run(Value value) { return write(value, 0) ? out_.toString() : error_; }

 private:
  // What stops a copy stops that of each container around it, and trying them all would be
  // quadratic.
  static constexpr int kMostFailedCopies = 2;

  bool write(Value value, int depth) {
    context_.spend(1);
    switch (value.kind()) {
      case Kind::List:
      case Kind::Map: checkValueDepth(depth); return writeContainer(value, depth);
      case Kind::Optional:
        checkValueDepth(depth);
        return write(value.asOptional() == nullptr ? Value::null() : *value.asOptional(),
                     depth + 1);
      case Kind::Message: return writeMessage(value.asMessage());
      default: writeScalar(value); return true;
    }
  }

  bool writeContainer(Value value, int depth) {
    if (!value.isView()) return writeBuilt(value, depth + 1);
    if (failedCopies_ == kMostFailedCopies) return writeExpanded(value, depth + 1);
    const size_t start = out_.size();
    if (value.viewSource().copyAsJson(context_, value.viewHandle(), depth, out_)) return true;
    out_.truncate(start);
    ++failedCopies_;
    const bool succeeded = writeExpanded(value, depth + 1);
    --failedCopies_;
    return succeeded;
  }

  bool writeExpanded(Value value, int depth) {
    // Each level of a document is converted only for as long as it takes to write it.
    const Arena::Mark mark = context_.arena().mark();
    const size_t capacity = out_.capacity();
    const bool succeeded =
        writeBuilt(value.viewSource().expand(context_, value.viewHandle()), depth);
    if (succeeded && out_.capacity() == capacity) context_.release(mark);
    return succeeded;
  }

  bool writeBuilt(Value value, int depth) {
    std::string_view separator;
    if (value.is(Kind::List)) {
      out_ += '[';
      for (const Value item : value.asItems()) {
        out_ += std::exchange(separator, ",");
        if (!write(item, depth)) return false;
      }
      out_ += ']';
      return true;
    }
    out_ += '{';
    for (const Entry& entry : value.asTable().entries()) {
      out_ += std::exchange(separator, ",");
      if (!writeKey(value.asTable(), entry.key) || !write(entry.value, depth)) return false;
    }
    out_ += '}';
    return true;
  }

  [[gnu::noinline]] bool writeKey(const Table& table, Value key) {
    if (key.is(Kind::String)) {
      writeText(key.asText());
    } else {
      const std::string_view text = scalar_.of(key);
      if (table.contains(context_, Value::string(text))) {
        error_ = context_.fail("the map keys {} and {} are the same in JSON", key,
                               context_.makeString(text));
        return false;
      }
      writeText(text);
    }
    out_ += ':';
    return true;
  }

  [[gnu::noinline]] bool writeMessage(const Message& message) {
    const Value text = message.toJson(context_);
    if (text.isError()) {
      error_ = text;
      return false;
    }
    out_ += text.asText();
    return true;
  }

  [[gnu::noinline]] void writeScalar(Value value) {
    switch (value.kind()) {
      case Kind::String:
      case Kind::Type: return writeText(value.asText());
      case Kind::Bytes:
        context_.spend(value.asText().size() / kBytesWalkedPerStep);
        return writeText(encodeBase64(context_.arena(), value.asText(), Base64Alphabet::Standard));
      case Kind::Opaque:
        context_.spend(kStepsToFormat);
        return writeText(value.asOpaque().text(context_));
      case Kind::Timestamp:
      case Kind::Duration: context_.spend(kStepsToFormat); return writeText(scalar_.of(value));
      case Kind::Double: return writeNumber(context_, out_, value);
      default: out_ += scalar_.of(value);
    }
  }

  void writeText(std::string_view text) {
    context_.spend(text.size() / kBytesWalkedPerStep);
    writeString(out_, text);
  }

  Context& context_;
  TextBuilder out_;
  ScalarText scalar_;
  Value error_;
  int failedCopies_ = 0;  // Among the containers that are being written.
};

}  // namespace

Value write(Context& context, Value value) { return Writer(context).run(value); }

void writeNumber(Context& context, TextBuilder& out, Value number) {
  if (!number.is(Kind::Double)) {
    out += ScalarText().of(number);
    return;
  }
  context.spend(kStepsToFormat);
  if (!std::isfinite(number.asDouble())) return writeString(out, nonFiniteName(number.asDouble()));
  out += ScalarText().jsonDouble(number.asDouble());
}

void writeString(TextBuilder& out, std::string_view text) {
  out.reserveMore(text.size() + 2);
  out += '"';
  while (!text.empty()) {
    const size_t plain = countPlain(text);
    out += text.substr(0, plain);
    if (plain == text.size()) break;
    writeEscape(out, text[plain]);
    text.remove_prefix(plain + 1);
  }
  out += '"';
}

}  // namespace cel::json
