#include "engine/library/locale.h"

#include <unicode/uchar.h>
#include <unicode/uloc.h>

#include <new>

#include "engine/base/concat.h"
#include "engine/base/failure.h"
#include "engine/base/quoting.h"
#include "engine/base/utf8.h"

namespace cel {
namespace {

constexpr size_t kLongestTag = 64;
// These also pay for ICU's objects. A charge when each is made would fall only on the first use.
constexpr uint64_t kStepsToOpenRoot = 200;
constexpr uint64_t kStepsToOpenOther = 4000;

bool isKnownLanguage(std::string_view language) {
  for (const char* const* known = uloc_getISOLanguages(); *known != nullptr; ++known) {
    if (language == *known) return true;
  }
  return language.empty();
}

template <typename Made, typename Create>
Made& madeOnce(std::unique_ptr<Made>& made, Create create) {
  if (made == nullptr) {
    UErrorCode status = U_ZERO_ERROR;
    std::unique_ptr<Made> fresh(create(status));
    checkIcu(status);
    made = std::move(fresh);
  }
  return *made;
}

}  // namespace

Locale::Locale(Context& context, std::string_view tag) : locale_("") {
  const bool isRoot = tag.empty() || tag == "root";
  context.spend(isRoot ? kStepsToOpenRoot : kStepsToOpenOther);
  if (isRoot) return;
  std::string dashed(tag.substr(0, kLongestTag));
  std::replace(dashed.begin(), dashed.end(), '_', '-');
  UErrorCode status = U_ZERO_ERROR;
  locale_ = icu::Locale::forLanguageTag(dashed, status);
  if (status == U_MEMORY_ALLOCATION_ERROR) throw std::bad_alloc();
  if (U_FAILURE(status) != 0 || tag.size() > kLongestTag ||
      tag.find('\0') != std::string_view::npos || !isKnownLanguage(locale_.getLanguage())) {
    reject(
        concat("unknown locale ", inQuotes(tag), "; use a language tag such as 'tr' or 'de-CH'"));
  }
}

const Locale& Locale::in(Context& context, Arguments args, size_t index) {
  if (index < args.size()) return args[index].asPrepared<Locale>();
  return static_cast<const Locale&>(context.preparedCache().get(context, prepare<Locale>, ""));
}

icu::BreakIterator& Locale::words() const {
  return madeOnce(words_, [&](UErrorCode& status) {
    return icu::BreakIterator::createWordInstance(locale_, status);
  });
}

icu::BreakIterator& Locale::graphemes() const {
  return madeOnce(graphemes_, [&](UErrorCode& status) {
    return icu::BreakIterator::createCharacterInstance(locale_, status);
  });
}

const icu::Collator* Locale::collator() const {
  if (collator_ != nullptr) return collator_.get();
  UErrorCode status = U_ZERO_ERROR;
  collator_.reset(icu::Collator::createInstance(locale_, status));
  // Otherwise two spellings of one character could differ.
  if (collator_ != nullptr) collator_->setAttribute(UCOL_NORMALIZATION_MODE, UCOL_ON, status);
  if (status != U_ILLEGAL_ARGUMENT_ERROR && status != U_UNSUPPORTED_ERROR) checkIcu(status);
  return collator_.get();
}

void chargeForCostlyCharacters(Context& context, std::string_view text) {
  if (utf8::isAscii(text)) return;
  context.spend(text.size() / kBytesWalkedPerStep);
  uint64_t run = 0;
  for (; !text.empty(); text.remove_prefix(utf8::sequenceLength(text[0]))) {
    const auto point = static_cast<UChar32>(utf8::decode(text));
    // Unlike the general category, this also covers letters that decompose into marks.
    const bool isMark = point >= 0x300 && (u_hasBinaryProperty(point, UCHAR_GRAPHEME_EXTEND) != 0 ||
                                           u_getCombiningClass(point) != 0);
    run = isMark ? run + 1 : 0;
    const bool expands =
        point >= 0x2000 && u_getIntPropertyValue(point, UCHAR_DECOMPOSITION_TYPE) > U_DT_CANONICAL;
    context.spend(run / 2 + (expands ? 40 : 0));
  }
}

void checkIcu(UErrorCode status) {
  if (status == U_MEMORY_ALLOCATION_ERROR) throw std::bad_alloc();
  if (U_FAILURE(status) != 0) throwMisuse(concat("ICU failed with ", u_errorName(status)));
}

}  // namespace cel
