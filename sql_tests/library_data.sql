-- Results that depend on the libraries' data. The self-contained module holds only a part of ICU's,
-- and its own copy of tzdata, and must give the same answers as the system's libraries.

-- Scripts without spaces are split into words by a dictionary: one each for Thai, Lao, Khmer and
-- Burmese, and one for Chinese and Japanese.
SELECT cel_json('"ฉันชอบกินข้าว".words()');
--> ["ฉัน","ชอบ","กิน","ข้าว"]
SELECT cel_json('"ຂ້ອຍມັກກິນເຂົ້າ".words()');
--> ["ຂ້ອຍ","ມັກ","ກິນເຂົ້າ"]
SELECT cel_json('"ខ្ញុំចូលចិត្តញ៉ាំបាយ".words()');
--> ["ខ្ញុំ","ចូលចិត្ត","ញ៉ាំបាយ"]
SELECT cel_json('"ကျွန်တော်ထမင်းစားတယ်".words()');
--> ["ကျွန်တော်","ထမင်းစား","တယ်"]
SELECT cel_json('"我们喜欢学习中文".words()');
--> ["我们","喜欢","学习","中文"]
SELECT cel_json('"今日は天気がいいです".words("ja")');
--> ["今日","は","天気","が","いい","です"]

-- Some locales have their own rules for words.
SELECT cel_json('["EU:n".words(), "EU:n".words("fi"), "a.b".words(), "a.b".words("en-US-u-va-posix")]');
--> [["EU","n"],["EU:n"],["a.b"],["a","b"]]

-- By sound, 啊 (a) comes before 一 (yi). By strokes and by radicals it comes after.
SELECT cel_json('["zh", "zh-Hant", "zh-u-co-stroke", "zh-u-co-zhuyin", "root"].map(l, unicode.compare("啊", "一", l))');
--> [-1,1,1,-1,1]
SELECT cel_json('["ja", "ko", "root"].map(l, unicode.compare("亜", "一", l))');
--> [-1,1,1]
SELECT cel_json('["de", "de-u-co-phonebk", "sv"].map(l, unicode.compare("äf", "af", l))');
--> [1,-1,1]
SELECT cel_json('["cs", "es-u-co-trad", "es"].map(l, unicode.compare("ch", "cz", l))');
--> [1,1,-1]

-- Options in a locale's tag, and a language that has changed its code.
SELECT cel_json('["en", "en-u-kn"].map(l, unicode.compare("a10", "a9", l))');
--> [-1,1]
SELECT cel_json('["en", "en-u-ks-level1"].map(l, unicode.compare("a", "Á", l))');
--> [-1,0]
SELECT cel_json('["no", "nb", "nn"].map(l, unicode.compare("å", "z", l))');
--> [1,1,1]

SELECT cel_json('["ﬁ㌔".normalize("NFKC"), "ijs".title("nl"), "άλφα".upper("el"), "I".lower("tr")]');
--> ["fiキロ","IJs","ΑΛΦΑ","ı"]
SELECT cel_eval('size("👨‍👩‍👧🇫🇷🇩🇪".graphemes())');
--> 3

-- Summer time, a half-hour change, an old name, a name of three parts, and a year past the last
-- change that the data lists.
SELECT cel_json('["Europe/Paris", "Australia/Lord_Howe", "US/Pacific", "America/Argentina/Salta", "Etc/GMT+5"].map(z,
  ["2024-01-15T12:00:00Z", "2024-07-15T12:00:00Z", "2200-07-15T12:00:00Z"].map(t,
    timestamp(t).getHours(z) * 100 + timestamp(t).getMinutes(z)))');
--> [[1300,1400,1400],[2300,2230,2230],[400,500,500],[900,900,900],[700,700,700]]
SELECT cel_eval('timestamp("1900-01-01T12:00:00Z").getMinutes("Europe/Paris")');
--> 9
SELECT cel_eval('timestamp(0).getHours("Europe")');
--! unknown time zone
SELECT cel_eval('timestamp(0).getHours("Europe/Atlantis")');
--! unknown time zone
SELECT cel_eval('timestamp(0).getHours("built-in:Europe/Paris")');
--! unknown time zone
