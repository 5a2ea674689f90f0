// Case, normalisation, segmentation and collation, on ICU.
#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/utext.h>

#include "engine/base/utf8.h"
#include "engine/library/letter_case.h"
#include "engine/library/libraries.h"
#include "engine/library/locale.h"
#include "engine/value/builders.h"

namespace cel {
namespace {

constexpr Cost kSegmentsText{20, 3 * kBytesScannedPerStep};
constexpr Cost kCollates{8, 4 * kBytesScannedPerStep};
constexpr PreparedArgument kLocaleArgument{1, prepare<Locale>};

using NormalForm = const icu::Normalizer2* (*)(UErrorCode&);

NormalForm findNormalForm(std::string_view name) {
  if (name == "NFC") return icu::Normalizer2::getNFCInstance;
  if (name == "NFD") return icu::Normalizer2::getNFDInstance;
  if (name == "NFKC") return icu::Normalizer2::getNFKCInstance;
  return name == "NFKD" ? icu::Normalizer2::getNFKDInstance : nullptr;
}

Value normalizeTo(Context& context, NormalForm form, std::string_view text) {
  if (utf8::isAscii(text)) return Value::string(text);
  chargeForCostlyCharacters(context, text);
  context.spend(text.size());
  return writeWithIcu(context, text.size(), [&](icu::ByteSink& sink, UErrorCode& status) {
    if (const icu::Normalizer2* normalizer = form(status)) {
      normalizer->normalizeUTF8(0, toIcu(text), sink, nullptr, status);
    }
  });
}

Value normalize(Context& context, Arguments args) {
  const NormalForm form = findNormalForm(args.size() == 1 ? "NFC" : args[1].asText());
  if (form != nullptr) return normalizeTo(context, form, args[0].asText());
  return context.fail("unknown normalization form {}; use NFC, NFD, NFKC or NFKD", args[1]);
}

// The blocks of general diacritics. Other marks, such as Devanagari's vowels, are part of spelling.
bool isAccent(char32_t point) {
  return (point >= 0x300 && point <= 0x36F) || (point >= 0x1AB0 && point <= 0x1AFF) ||
         (point >= 0x1DC0 && point <= 0x1DFF) || (point >= 0xFE20 && point <= 0xFE2F);
}

Value unaccent(Context& context, Arguments args) {
  // Unicode does not decompose these.
  constexpr std::u32string_view kStroked = U"ØøŁłĐđĦħŦŧ";
  constexpr std::string_view kUnstroked = "OoLlDdHhTt";
  if (utf8::isAscii(args[0].asText())) return args[0];
  std::string_view rest = normalizeTo(context, findNormalForm("NFD"), args[0].asText()).asText();
  TextBuilder bare(context.arena(), rest.size());
  bool isOnLetter = false;  // The stroke of a symbol such as ≠ is a mark too.
  while (!rest.empty()) {
    const char32_t point = utf8::decode(rest);
    const size_t length = utf8::sequenceLength(rest[0]);
    if (!isAccent(point))
      isOnLetter = u_hasBinaryProperty(static_cast<UChar32>(point), UCHAR_ALPHABETIC) != 0;
    if (const size_t stroked = kStroked.find(point); stroked != std::u32string_view::npos) {
      bare += kUnstroked[stroked];
    } else if (!isAccent(point) || !isOnLetter) {
      bare += rest.substr(0, length);
    }
    rest.remove_prefix(length);
  }
  return normalizeTo(context, findNormalForm("NFC"), bare.toText());
}

Value segments(Context& context, icu::BreakIterator& breaks, std::string_view text,
               bool wordsOnly) {
  UErrorCode status = U_ZERO_ERROR;
  UText storage = UTEXT_INITIALIZER;
  const icu::LocalUTextPointer opened(
      utext_openUTF8(&storage, text.data(), std::ssize(text), &status));
  breaks.setText(opened.getAlias(), status);
  checkIcu(status);
  ListBuilder found(context.arena());
  for (int32_t start = breaks.first(), end = breaks.next(); end != icu::BreakIterator::DONE;
       start = std::exchange(end, breaks.next())) {
    if (wordsOnly && breaks.getRuleStatus() < UBRK_WORD_NONE_LIMIT) continue;
    found.push(
        Value::string(text.substr(static_cast<size_t>(start), static_cast<size_t>(end - start))));
  }
  return found.toList();
}

Value graphemes(Context& context, Arguments args) {
  return segments(context, Locale::in(context, args, 1).graphemes(), args[0].asText(), false);
}

Value words(Context& context, Arguments args) {
  return segments(context, Locale::in(context, args, 1).words(), args[0].asText(), true);
}

Value collate(Context& context, Arguments args) {
  chargeForCostlyCharacters(context, args[0].asText());
  chargeForCostlyCharacters(context, args[1].asText());
  const Locale& locale = Locale::in(context, args, 2);
  const icu::Collator* collator = locale.collator();
  if (collator == nullptr)
    return context.fail("no collation for the locale {}", context.makeString(locale.name()));
  UErrorCode status = U_ZERO_ERROR;
  const UCollationResult order =
      collator->compareUTF8(toIcu(args[0].asText()), toIcu(args[1].asText()), status);
  checkIcu(status);
  return Value::integer(order);
}

}  // namespace

Library unicodeFunctions() {
  return {"unicode",
          {
              {.name = "upper",
               .description = "In upper case, by Unicode's full rules or a locale's.",
               .example = R"("izmir".upper("tr"))",
               .result = R"("İZMİR")",
               .cost = kWalksText,
               .prepared = kLocaleArgument,
               .overloads = {{"string.() -> string", toUpperCase},
                             {"string.(string) -> string", toUpperCase}}},
              {.name = "lower",
               .description = "In lower case, by Unicode's full rules or a locale's.",
               .example = R"("ΟΔΟΣ".lower())",
               .result = R"("οδος")",
               .cost = kWalksText,
               .prepared = kLocaleArgument,
               .overloads = {{"string.() -> string", toLowerCase},
                             {"string.(string) -> string", toLowerCase}}},
              {.name = "title",
               .description = "Each word with a capital, and the rest in lower case.",
               .example = R"("élan VITAL".title())",
               .result = R"("Élan Vital")",
               .cost = kSegmentsText,
               .prepared = kLocaleArgument,
               .overloads = {{"string.() -> string", toTitleCase},
                             {"string.(string) -> string", toTitleCase}}},
              {.name = "casefold",
               .description = "A form for comparing without regard to case.",
               .example = R"("Maß".casefold() == "MASS".casefold())",
               .result = "true",
               .cost = kWalksText,
               .overloads = {{"string.() -> string", foldCase}}},
              {.name = "normalize",
               .description = "In the normal form NFC, or in the one named: NFD, NFKC or NFKD.",
               .example = R"("ﬁ²".normalize("NFKC"))",
               .result = R"("fi2")",
               .cost = kWalksText,
               .overloads = {{"string.() -> string", normalize},
                             {"string.(string) -> string", normalize}}},
              {.name = "unaccent",
               .description =
                   "Without accents and strokes. The marks of scripts such as Devanagari stay.",
               .example = R"("Łódź, Málaga".unaccent())",
               .result = R"("Lodz, Malaga")",
               .cost = kWalksText,
               .overloads = {{"string.() -> string", unaccent}}},
              {.name = "graphemes",
               .description = "The characters as a reader sees them.",
               .example = R"(size("n\u0303o".graphemes()))",
               .result = "2",
               .cost = kSegmentsText,
               .overloads = {{"string.() -> list(string)", graphemes}}},
              {.name = "words",
               .description = "The words and numbers, without spaces and punctuation.",
               .example = R"("It's 3.5 km, no?".words())",
               .result = R"(["It's","3.5","km","no"])",
               .cost = kSegmentsText,
               .prepared = kLocaleArgument,
               .overloads = {{"string.() -> list(string)", words},
                             {"string.(string) -> list(string)", words}}},
              {.name = "unicode.compare",
               .description = "-1, 0 or 1, in dictionary order: Unicode's default, or a locale's.",
               .example = R"([unicode.compare("ö", "p"), unicode.compare("ö", "p", "sv")])",
               .result = "[-1,1]",
               .cost = kCollates,
               .prepared = {2, prepare<Locale>},
               .overloads = {{"(string, string) -> int", collate},
                             {"(string, string, string) -> int", collate}}},
          }};
}

}  // namespace cel
