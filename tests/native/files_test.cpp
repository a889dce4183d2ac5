// Files as people save them, and imports.
#include <catch2/catch.hpp>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "native/reading.hpp"
#include "support/decode.hpp"

namespace pibisim::testing {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;
using Catch::StartsWith;

// A temporary folder, whose subfolder "library" comes first in the search for theories.
class Folder {
 public:
  Folder() {
    std::string name = (fs::temp_directory_path() / "pibisim-XXXXXX").string();
    REQUIRE(mkdtemp(name.data()) != nullptr);
    root_ = name;
    setenv("PIBISIM_THEORIES", (path("missing") + "::" + path("library")).c_str(), 1);
  }
  ~Folder() {
    unsetenv("PIBISIM_THEORIES");
    std::error_code ignored;
    fs::remove_all(root_, ignored);
  }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  std::string path(const std::string& name) const { return (root_ / name).string(); }
  void write(const std::string& name, const std::string& text) const {
    fs::create_directories((root_ / name).parent_path());
    std::ofstream(root_ / name) << text;
  }
  Diagnostic error(const std::string& name) const {
    try {
      loadModel(path(name));
    } catch (const InputError& refusal) {
      return refusal.diagnostic();
    }
    return {};
  }

 private:
  fs::path root_;
};

template <class Text>
std::string bytesOf(const Text& text, bool bigEndian) {
  constexpr std::size_t width = sizeof(typename Text::value_type);
  std::string bytes;
  for (const std::uint32_t unit : text) {
    for (std::size_t i = 0; i < width; ++i)
      bytes += static_cast<char>(unit >> (8 * (bigEndian ? width - 1 - i : i)));
  }
  return bytes;
}

}  // namespace

TEST_CASE("every encoding gives the same text") {
  const std::string clean = "// caf\u00e9 \U0001F511\nfree c.\n";
  const std::u16string narrow = u"// caf\u00e9 \U0001F511\r\nfree c.\r\n";
  const std::u32string wide = U"// caf\u00e9 \U0001F511\rfree c.\r";
  CHECK(decodeSource("m", "\xEF\xBB\xBF" + clean).text == clean);
  for (const bool bigEndian : {false, true}) {
    CHECK(decodeSource("m", bytesOf(narrow, bigEndian)).text == clean);
    CHECK(decodeSource("m", bytesOf(u"\uFEFF" + narrow, bigEndian)).text == clean);
    CHECK(decodeSource("m", bytesOf(wide, bigEndian)).text == clean);
    CHECK(decodeSource("m", bytesOf(U"\uFEFF" + wide, bigEndian)).text == clean);
  }
  CHECK(decodeSource("m", "caf\xE9 \x93 \xC0\x80\x1A").text == "caf\u00e9 \u201c \u00c0\u20ac");
  CHECK(decodeSource("m", bytesOf(std::u16string{0xFEFF, 0xD800, 'a'}, false) + "b").text == "\uFFFDa\uFFFD");
}

TEST_CASE("spaces and line ends of every kind give the clean file's model") {
  const std::string text = GENERATE("free c.\r\n// x\rquery obs_equiv(out(c,c),0).",
                                    "free\u00a0c.\u2003query\u202fobs_equiv(out(c,\u200bc),\u30000).\f\n",
                                    "free\xA0"
                                    "c. (* na\xEFve *) query obs_equiv(out(c,c),0). // no line end");
  CHECK(showQuery(read(text)) == "out(c,c) ~ 0");
}

TEST_CASE("places count lines and characters, whatever the encoding") {
  CHECK_THAT(errorOf(bytesOf(std::u16string(u"\uFEFFfree c.\r\n\r\n(* \u00e9 *) ?"), false)),
             StartsWith("3:9:"));
  CHECK_THAT(errorOf("free c.\rfree n\x92."), StartsWith("2:7: unexpected typographic quote"));
}

TEST_CASE("what is no model is refused by its kind") {
  const Folder folder;
  folder.write("empty.apc", "\xEF\xBB\xBF\r\n");
  folder.write("sub/binary.apc", std::string("\x7F"
                                             "ELF\2\1\1\0\0",
                                             9));
  CHECK(folder.error("empty.apc").message == "the file is empty");
  CHECK(folder.error("empty.apc").path == folder.path("empty.apc"));
  CHECK_THAT(folder.error("sub/binary.apc").message, Contains("binary file"));
  CHECK_THAT(folder.error("sub").message, Contains("directory"));
  CHECK_THAT(folder.error("none.apc").message, Contains("cannot read the file"));
}

TEST_CASE("a file is imported once, however it is named") {
  const Folder folder;
  folder.write("library/base.apc", "fun p/1. fun q/1. fun unused/1. equation q(p(x)) = x.");
  folder.write("parts/role.apc", "import base. import \"../library/base.apc\". let R(c) = out(c,p(c)).");
  folder.write("main.apc", "import \"parts/role.apc\", base. free c. query obs_equiv(R(c), out(c,q(c))).");
  const Model model = loadModel(folder.path("main.apc"));
  CHECK(showQuery(model) == "out(c,p(c)) ~ out(c,q(c))");
  CHECK(model.sources.size() == 3);
  CHECK(model.equations.size() == 1);
  CHECK(model.remarks.empty());
}

TEST_CASE("a model's names do not capture the variables of an import, which is Data under sorts") {
  const Folder folder;
  folder.write("library/base.apc", "fun p/1. fun q/1. equation q(p(x)) = x.");
  const Model model = read("sort Key. const x : Key. import base. fun p(Key) : Key.");
  CHECK(showRules(model, model.equations) == std::vector<std::string>{"q(p(x0:Data)) = x0:Data"});
}

TEST_CASE("errors of imports") {
  const Folder folder;
  folder.write("library/broken.apc", "fun f/1.\nequation g(x) = x.");
  folder.write("library/asks.apc", "query obs_equiv(0,0).");
  folder.write("one.apc", "import \"two.apc\".");
  folder.write("two.apc", "import \"./one.apc\".");
  folder.write("main.apc", "fun g/1. import broken.");
  const Diagnostic inside = folder.error("main.apc");
  CHECK(inside.path == folder.path("library/broken.apc"));
  CHECK(inside.sourceLine == "equation g(x) = x.");
  CHECK_THAT(show(inside), StartsWith("2:10: 'g' is not declared [an imported file sees only"));
  CHECK(folder.error("one.apc").message == "the imports form a cycle");
  CHECK(folder.error("one.apc").path == folder.path("two.apc"));
  CHECK_THAT(errorOf("import two.", folder.path("m.apc")), Contains("write 'import \"two.apc\".'"));
  CHECK(errorOf("import borken.") == "1:8: there is no theory 'borken' [did you mean 'broken'?]");
  CHECK_THAT(errorOf("import asks."), Contains("cannot have a 'query'"));
  CHECK_THAT(errorOf("import \"none.apc\"."), StartsWith("1:8: there is no file 'none.apc'"));
  CHECK_THAT(errorOf("import \"notes.txt\"."), Contains("must end in .apc or .dps"));
}

TEST_CASE("the examples of the manual are read without a warning") {
  const std::string manual = readModelBytes("docs/language.md");
  const std::string opening = "```apc\n";
  std::size_t examples = 0;
  for (std::size_t at = manual.find(opening); at != std::string::npos; at = manual.find(opening, at)) {
    at += opening.size();
    const std::string example = manual.substr(at, manual.find("```", at) - at);
    INFO(example);
    CHECK(warningsOf(example).empty());
    ++examples;
  }
  CHECK(examples > 0);
}

TEST_CASE("the library is found from the build tree") {
  CHECK(showQuery(read("import hashes. free c. query obs_equiv(out(c,hash(c)),0).")) == "out(c,hash(c)) ~ 0");
}

}  // namespace pibisim::testing
