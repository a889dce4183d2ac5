// Each rule of the method, with pairs that it must prove and near misses that it must not. The exact
// search confirms every label, and the checker of certificates must agree.
#include <catch2/catch.hpp>

#include "certificate/certify.hpp"
#include "certificate/defence.hpp"
#include "certificate/saturated_clauses.hpp"
#include "check/check.hpp"
#include "lockstep/queries.hpp"

namespace pibisim {
namespace {

Verdict exactVerdict(const Model& model, Semantics semantics) {
  CheckOptions options;
  options.semantics = semantics;
  options.reductions.lockstep = false;
  return checkQuery(model, 0, options).verdict;
}

bool hasLockstepCertificate(const Model& model) {
  SolverStats stats;
  const proof::Certification made =
      proof::certify({model, model.queries[0], QueryKind::ObsEquiv, model.semantics},
                     proof::ProofKind::Lockstep, proof::Allowance::unlimited, {}, stats, Budget());
  return made.certificate && made.certificate->kind <= proof::ProofKind::Lockstep;
}

void saturateInTheChecker(const Model& model) {
  const Budget budget;
  proof::Allowance allowance(1000 * effortPerMillisecond, budget);
  LockstepChoices choices;
  proveLockstep(model, model.queries[0], budget, &choices);
  proof::saturateUnder(choices, {model, model.queries[0], QueryKind::ObsEquiv, model.semantics}, allowance);
}

std::optional<bool> defenderWinsInTheChecker(const Model& model) try {
  const Budget budget;
  proof::Allowance allowance(100 * effortPerMillisecond, budget);
  const proof::Goal goal{model, model.queries[0], QueryKind::ObsEquiv, model.semantics};
  return proof::findDefence(goal, proof::ProofKind::Bisimulation, allowance).has_value();
} catch (const Undecided&) {
  return std::nullopt;
}

// One side of a text in which [M/N] is M on the left and N on the right.
std::string sideOf(std::string text, int side) {
  for (std::size_t open = 0; (open = text.find('[')) != std::string::npos;) {
    const std::size_t slash = text.find('/', open);
    const std::size_t close = text.find(']', open);
    text.replace(
        open, close + 1 - open,
        side == 0 ? text.substr(open + 1, slash - open - 1) : text.substr(slash + 1, close - slash - 1));
  }
  return text;
}

struct Language {
  Model (*read)(const std::string&, const std::string&, const std::string&);
  std::string declarations;

  void proves(const std::string& left, const std::string& right) const {
    CAPTURE(left, right);
    const Model model = read(declarations, left, right);
    CHECK(hasLockstepCertificate(model));
    CHECK(defenderWinsInTheChecker(model) != false);
    CHECK(tryLockstep(model) == LockstepOutcome::Proved);
    CHECK(tryLockstep(read(declarations, right, left)) == LockstepOutcome::Proved);
    for (const Semantics semantics : {Semantics::Classic, Semantics::Private, Semantics::Eavesdrop}) {
      CHECK(exactVerdict(model, semantics) == Verdict::Equivalent);
    }
  }

  void refuses(const std::string& left, const std::string& right) const {
    CAPTURE(left, right);
    const Model model = read(declarations, left, right);
    CHECK(tryLockstep(model) == LockstepOutcome::Failed);
    CHECK_THROWS(saturateInTheChecker(model));
    CHECK(defenderWinsInTheChecker(model) != true);
    CHECK(tryLockstep(read(declarations, right, left)) == LockstepOutcome::Failed);
    CHECK(exactVerdict(model, Semantics::Classic) == Verdict::Attack);
  }

  void proves(const std::string& both) const { proves(sideOf(both, 0), sideOf(both, 1)); }
  void refuses(const std::string& both) const { refuses(sideOf(both, 0), sideOf(both, 1)); }
};

Language native(const std::string& more = "") {
  return {nativePair, R"(
    free c, d, a, b.
    free s, k, p, q [private].
    fun h/1. fun senc/2. fun aenc/2. fun pk/1.
    reduc sdec(senc(x,y),y) -> x.
    reduc adec(aenc(x,pk(y)),y) -> x.
  )" + more};
}

Language proVerif(const std::string& more = "") {
  return {proVerifPair, R"(
    free c: channel.
    free a, b: bitstring.
    free s, k: bitstring [private].
    table t(bitstring).
    table u(bitstring, bitstring).
  )" + more};
}

TEST_CASE("the attacker compares, decrypts and projects on both sides") {
  const Language pairs = native();
  pairs.proves("out(c,senc([a/b],k))");
  pairs.refuses("out(c,senc([a/b],k)); out(c,k)");
  pairs.refuses("out(c,senc([a/b],k)); out(c,senc(a,k))");
  pairs.refuses("out(c,[a/b])");
  pairs.proves("new n; out(c,[n/h(n)])");
  pairs.refuses("new n; new m; out(c,[n/(n,m)])");
  pairs.refuses("new n; new m; out(c,(n,[m/h(n)]))");
  pairs.refuses("out(c,pk(k)); out(c,aenc([a/b],pk(k)))");
  pairs.proves("out(c,pk(k)); new r; out(c,aenc(([a/b],r),pk(k)))");
  pairs.refuses("out(c,k); out(c,[senc(s,k)/h(s)])");
  pairs.refuses("in(c,x); in(c,y); out(c,[x/y])");
  pairs.refuses("in(c,x); in(c,y); out(c,senc(x,k)); out(c,senc([x/y],k))");
  pairs.refuses("in(c,x); out(c,senc(x,k)); out(c,senc([h(h(h(a)))/s],k))");
}

TEST_CASE("private symbols and rules with ground results") {
  native("fun f/1 [private].").proves("out(c,f([a/b]))");
  native("fun f/1 [private]. reduc g(f(x)) -> x.").refuses("out(c,f([a/b]))");
  native("fun f/1. reduc g(f(x)) -> x [private].").proves("out(c,f((s,[a/b])))");
  native("reduc leak(h(x)) -> k.").refuses("out(c,senc([a/b],k))");
  native("reduc same(senc(x,z),senc(y,z)) -> a.").refuses("out(c,senc(a,k)); out(c,senc(b,[k/s]))");
}

TEST_CASE("the sides may take different branches if they go on alike") {
  const Language pairs = native();
  const std::string responder =
      "out(c,pk(k)); out(c,pk(p)); out(c,pk(q)); in(c,x); new n;"
      "let (y,=pk([p/q])) = adec(x,k) in out(c,aenc((y,n),pk([p/q])))";
  pairs.proves(responder + " else out(c,aenc(n,pk(k)))");
  pairs.refuses(responder);
  pairs.refuses(responder + " else in(c,z)");
  pairs.refuses(responder + " else out(d,aenc(n,pk(k)))");
  pairs.proves("in(c,x); if x = [a/b] then out(c,a) else out(c,a)");
  pairs.proves("in(c,x); if x = [s/k] then out(c,a)");
  pairs.refuses("in(c,x); if x = a then 0 else out(c,[a/b])");
  pairs.refuses("in(c,x); if x = a then 0 else if x = b then 0 else let (y,z) = x in 0 else out(c,[a/b])");
  pairs.proves("in(c,x); if x = a then 0 else if x = a then out(c,[a/b])");
  pairs.refuses("in(c,x); in(c,y); let (=a,z) = sdec(x,y) in 0 else let z = sdec(x,y) in out(c,[a/b])");
  pairs.refuses(
      "in(c,x); in(c,y); let (=a,z) = sdec(x,y) in 0 else let z = sdec(x,y) in 0 else out(c,[a/b])");
  pairs.proves("in(c,x); let (y,z) = x in out(c,(z,y))",
               "in(c,x); let (y,z) = x in let w = (z,y) in out(c,w)");
}

TEST_CASE("an action whose terms fail blocks") {
  const Language pairs = native();
  pairs.proves("out(c,sdec(a,k)); out(c,a)", "0");
  pairs.proves("in(c,x); out(c,sdec(x,[k/s]))");
  pairs.refuses("in(c,x); out(c,h((s,sdec(x,[a/s]))))");
  pairs.refuses("in(c,x); in(sdec(x,[a/s]),y)");
  pairs.refuses("out(c,a)", "0");
  pairs.refuses("in(c,x)", "0");
}

TEST_CASE("private channels") {
  const Language pairs = native();
  pairs.proves("out(p,[a/b]) | in(p,x); out(c,senc(x,k))");
  pairs.refuses("out(p,[a/b]) | in(p,x); out(c,x)");
  pairs.refuses("out(p,[a/b]) | in(p,x); if x = a then out(c,a)");
  pairs.proves("out([p/q],a) | in([p/q],x); out(c,x)");
  pairs.refuses("out(p,a) | in([p/q],x); out(c,x)");
  pairs.refuses("(out([p/q],a); out(c,a)) | in(p,x)");
  pairs.refuses("out([c/p],a)");
  pairs.refuses("in([c/p],x)");
  pairs.refuses("out([c/d],a)");
  pairs.refuses("out(h([c/d]),a)");
}

TEST_CASE("channels that the attacker learns or chooses") {
  const Language pairs = native();
  pairs.refuses("new n; out(c,n); out(n,[a/b])");
  pairs.proves("new n; out(c,n); out(n,senc([a/b],k))");
  pairs.refuses("new n; out(c,n); in(n,x); out(c,[a/b])");
  pairs.refuses("new n; new m; out(c,n); in([n/m],x)");
  pairs.refuses("new n; new m; out(c,n); out([n/m],a)");
  pairs.proves("new n; out(c,h(n)); out(n,[a/b])");
  pairs.refuses("in(c,x); out(x,[a/b])");
  pairs.refuses("in(c,x); out([x/c],a)");
  pairs.proves("in(c,x); if x = d then out([x/d],a)");
  pairs.refuses("out(c,senc([c/d],k)); in(c,x); in(sdec(x,k),y)");
}

TEST_CASE("a name belongs to one run of one thread, before or after an input") {
  const Language pairs = native();
  pairs.proves("new n; in(c,x); out(c,[senc(x,n)/n])");
  pairs.refuses("new n; in(c,x); out(c,n); out(c,[senc(x,n)/h(s)])");
  pairs.refuses("new n; ((in(c,x); out(c,n)) | in(c,y); out(c,n))",
                "(in(c,x); new n; out(c,n)) | in(c,y); new n; out(c,n)");
  pairs.refuses("new n; out(c,n); in(c,x); out(c,n)", "new n; out(c,n); in(c,x); new m; out(c,m)");
  pairs.refuses("new n; out(c,n); in(c,x); if x = n then out(c,[a/b])");
  pairs.proves("new n; in(c,x); out(c,n); if x = n then out(c,[a/b])");
}

TEST_CASE("copies make names of their own") {
  const Language pairs = native("let Fresh(e) = new n; out(e,n). let Fixed(e) = out(e,s).");
  pairs.proves("Fresh(c)", "Fixed(c)");
  pairs.refuses("!^2 Fresh(c)", "!^2 Fixed(c)");
  pairs.refuses("Fresh(c) | Fresh(c)", "Fixed(c) | Fixed(c)");
  pairs.refuses("Fresh(c) | Fresh(d)", "Fixed(c) | Fixed(d)");
  pairs.refuses("!^2 Fresh(c)", "Fixed(c) | Fixed(c)");
  pairs.refuses("!^2 new n; out(c,n)", "new n; !^2 out(c,n)");
  pairs.refuses("!^2 !^2 new n; out(c,n)", "!^2 new n; !^2 out(c,n)");
  pairs.refuses("!^2 (new n; (out(c,n) | out(d,n)))", "(new n; out(c,n)) | (new n; out(c,n)) | !^2 Fixed(d)");
  pairs.refuses("!^2 Fresh(c)", "!^3 Fresh(c)");
  pairs.proves("!^3 Fresh(c)", "Fresh(c) | !^2 Fresh(c)");
  pairs.proves("!^2 !^2 Fresh(c)", "!^4 new n; out(c,h(n))");
}

TEST_CASE("threads that differ in a channel are copies only if it cannot matter") {
  const Language pairs =
      native("let To(e) = in(c,x); if x = d then out(e,a). let Back = in(c,x); if x = d then out(x,a).");
  pairs.proves("To(d) | To(d)", "Back | Back");
  pairs.refuses("To(d) | To(a)", "Back | Back");
  pairs.refuses("To(d) | To(a)", "To(d) | To(b)");
  pairs.refuses("To(p) | To(a)", "To(q) | To(q)");
}

TEST_CASE("threads are paired by shape, by text, or after a swap") {
  const Language pairs = native();
  pairs.proves("out(c,a) | in(c,x) | out(d,b)", "out(d,b) | 0 | (in(c,x) | out(c,a))");
  pairs.proves("out(c,a) | out(c,b) | out(c,c)", "out(c,c) | out(c,a) | out(c,b)");
  const std::string tally = "out(p,[a/b]) | out(q,[b/a]) | in(p,x); in(q,y); (out(c,x) | out(c,y))";
  pairs.proves(tally);
  pairs.refuses("out(p,[a/b]) | out(q,[b/a]) | in(p,x); in(q,y); (out(c,x) | out(d,y))");
  pairs.refuses("in(c,x); if x = a then (out(c,a) | out(c,a))", "in(c,x); if x = a then out(c,a)");
}

TEST_CASE("an input that runs once receives one message") {
  const Language pairs = native();
  const std::string oracle = "in(c,x); if x = a then out(c,s) else out(c,k)";
  const std::string check = "in(c,y); if y = (s,k) then out(c,[a/b])";
  pairs.proves("(" + oracle + ") | " + check);
  pairs.refuses("(!^2 " + oracle + ") | " + check);
  pairs.refuses("(" + oracle + ") | (" + oracle + ") | " + check);
}

TEST_CASE("a counter on a private channel does not make saturation endless") {
  const Language pairs = native();
  const std::string counter = "out(p,(a,[a/b])) | (!^3 in(p,x); let (n,v) = x in out(p,(h(n),v))) | in(p,y);";
  pairs.proves(counter + "let (=h(h(a)),v) = y in out(c,senc(v,k))");
  pairs.refuses(counter + "let (=h(h(a)),v) = y in out(c,v)");
}

TEST_CASE("choices are paired branch by branch") {
  const Language pairs = native();
  pairs.proves("new n; (out(c,[n/h(n)]) + out(d,[h(n)/n]))");
  pairs.refuses("out(c,a) + out(c,[a/b])");
  pairs.refuses("out(c,a) + 0", "out(c,a)");
  pairs.refuses("out(c,a); (out(c,a) + out(c,b))", "(out(c,a); out(c,a)) + (out(c,a); out(c,b))");
}

TEST_CASE("phases") {
  const Language pairs = native();
  pairs.refuses("out(c,senc([a/b],k)); phase 1; out(c,k)");
  pairs.proves("(in(c,x); if x = k then out(c,[a/b])) | phase 1; out(c,k)");
  pairs.refuses("(phase 2; in(c,x); if x = k then out(c,[a/b])) | phase 1; out(c,k)");
  pairs.proves("out(p,[a/b]) | phase 1; out(c,p)");
  pairs.refuses("(phase 3; out(p,[a/b])) | phase 1; out(c,p)");
  pairs.refuses("out(c,s); phase 1; out(c,[s/k])");
  pairs.refuses("phase [1/2]; out(c,a)");
  pairs.refuses("phase 1; out(c,a)", "out(c,a)");
  pairs.proves("phase 2; out(c,a); phase 1; out(c,b)", "phase 2; out(c,a)");
}

TEST_CASE("initial frames") {
  const Language pairs = native();
  pairs.proves("new n; new m; {n/x, m/y}", "new n; {h(n)/x, pk(n)/y}");
  pairs.refuses("new n; new m; {n/x, m/y}", "new n; {n/x, h(n)/y}");
  pairs.refuses("new n; ({n/x} | out(c,n))", "new n; new m; ({n/x} | out(c,m))");
  pairs.refuses("new n; ({n/x} | out(n,a))", "new n; ({n/x} | out(n,b))");
}

TEST_CASE("equations without failure") {
  const Language pairs =
      native("fun enc/2. fun dec/2. equation dec(enc(x,y),y) = x. equation enc(dec(x,y),y) = x.");
  pairs.proves("new n; out(c,enc(n,k)); out(c,[k/s])");
  pairs.refuses("new n; out(c,enc((n,n),k)); out(c,[k/s])");
  pairs.proves("in(c,x); out(c,[x/dec(enc(x,k),k)])");
  pairs.refuses("in(c,x); in(c,y); if dec(x,y) = a then out(c,[a/b])");
  pairs.refuses("in(c,x); out(c,enc(a,k)); in(c,y); out(c,dec(y,[k/s]))");
}

TEST_CASE("blind signatures") {
  const Language pairs = native(R"(
    fun sign/2. fun blind/2. fun unblind/2.
    equation unblind(blind(x,r),r) = x.
    equation unblind(sign(blind(x,r),y),r) = sign(x,y).)");
  pairs.proves("new r; out(c,blind([a/b],r))");
  pairs.refuses(
      "(in(c,x); let y = x in if x = a then 0 else out(c,sign(y,k))) |"
      "in(c,z); if z = sign(a,k) then out(c,[a/b])");
}

TEST_CASE("Diffie-Hellman") {
  const Language pairs = native("const g. fun exp/2. equation exp(exp(g,x),y) = exp(exp(g,y),x).");
  const std::string halves = "new m; new n; new r; out(c,exp(g,m)); out(c,exp(g,n));";
  pairs.proves(halves + "out(c,[exp(exp(g,m),n)/r])");
  pairs.refuses(halves + "out(c,m); out(c,[exp(exp(g,m),n)/r])");
  pairs.refuses(halves + "out(c,n); out(c,[exp(exp(g,m),n)/r])");
  pairs.proves(halves + "if exp(exp(g,m),n) = exp(exp(g,n),m) then out(c,a) else out(c,[a/b])");
  pairs.refuses(halves + "if exp(exp(g,m),n) = exp(exp(g,n),m) then out(c,[a/b])");
  pairs.refuses("out(c,exp(g,s)); in(c,x); out(c,senc([a/b],exp(x,s)))");
  pairs.refuses(halves + "out(c,h(exp(exp(g,m),n))); out(c,h([exp(exp(g,n),m)/r]))");
}

TEST_CASE("sorts") {
  const Language pairs{nativePair, R"(
    sort Key.
    free c : Channel. free a, b. free k : Key [private].
    fun enc(Data, Key) : Data. fun toKey(Data) : Key.
    reduc dec(enc(x,y),y) -> x.)"};
  pairs.proves("in(c,x : Key); out(c,enc([a/b],k))");
  pairs.refuses("in(c,x : Key); out(c,enc([a/b],x))");
  pairs.refuses("in(c,x : Key)", "in(c,x : Data)");
  pairs.refuses("new n : Key; out(c,n)", "new n : Data; out(c,n)");
  pairs.proves("new n : Key; out(c,n)", "new n : Data; out(c,toKey(n))");
  pairs.refuses("in(c,x); let (y : Key, z) = x in out(c,a)", "in(c,x); let (y, z) = x in out(c,a)");
  pairs.refuses("in(c,x); let (y : Key, z) = x in 0 else let (y, z) = x in out(c,[a/b])");
}

TEST_CASE("tables") {
  const Language pairs = proVerif();
  pairs.proves("insert t([s/k]); get t(x) in out(c,x)");
  pairs.refuses("insert t([a/b]); get t(x) in out(c,x)");
  pairs.refuses("insert t([a/b]); get t(=a) in out(c,a)");
  pairs.refuses("insert t([a/b]); get t(x) suchthat x = a in 0 else out(c,a)");
  pairs.refuses("get t(x) in 0 else out(c,[a/b])");
  pairs.proves("insert u(a,[a/b]); insert u(b,b); get u(=b,x) in out(c,x)");
  pairs.refuses("insert t([a/b]); phase 1; get t(x) in out(c,x)");
  pairs.proves("(get t(x) in out(c,x)) | phase 1; insert t([a/b])");
  pairs.refuses("insert t(a); get t(x) in out(c,a)", "insert u(a,a); get t(x) in out(c,a)");
  pairs.refuses("insert t(a); get t(x) in out(c,a)", "get t(x) in out(c,a)");
}

TEST_CASE("ordered rules and boolean operators") {
  const Language pairs = proVerif(R"(
    fun pick(bitstring): bitstring
      reduc pick(a) = a otherwise forall x: bitstring; pick(x) = b.)");
  pairs.proves("in(c,x: bitstring); if pick(x) = b then if x = a then out(c,[a/b])");
  pairs.refuses("in(c,x: bitstring); if pick(x) = b then out(c,[a/b])");
  pairs.proves("in(c,x: bitstring); if x = a || x = b then out(c,a)",
               "in(c,x: bitstring); if x <> a && x <> b then 0 else out(c,a)");
  pairs.refuses("in(c,x: bitstring); if x = a [||/&&] x = b then out(c,a)");
}

}  // namespace
}  // namespace pibisim
