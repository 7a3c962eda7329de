#include "tests/support/cases.hpp"

namespace runnel::tests {
namespace {

TEST(Language, NamesResolveToALocalThenADefinitionThenABuiltIn) {
  expect_values({
      {"(def x 1) (let ((x 2) (y (+ x 1))) [x y])", "[2,3]"},
      {"(def (count) 7) (let ((list 1) (c4 0)) [(count) list c4 bf3 fs5 sample-rate])",
       "[7,1,0,58,78,48000]"},
      {"(def a 1) (def a (+ a 1)) (def (f) b) (def b a) (f)", "2"},
      {"(map neg [1 2])", "[-1,-2]"},
      {"(def (adder n) (fn (x) (+ x n))) ((adder 2) 3)", "5"},
      {"[(and 1 2) (and 1 false 2) (or false 3) (or) (if 0 1 2)]", "[2,false,3,false,2]"},
  });
}

TEST(Language, LocalDefinitionsMayBeRecursive) {
  expect_values({
      {"((fn (k) (def (even n) (if (= n 0) k (odd (- n 1)))) (def (odd n) (if (= n 0) 0 (even (- n 1)))) "
       "[(even 10) (even 7)]) 5)",
       "[5,0]"},
      {"((fn (x) (def ones (cons x ones)) (take 3 ones)) 1)", "[1,1,1]"},
      {"(def nats (cons 0 (+ nats 1))) nats", "[0,1,2,3,4,5,6,7]"},
      {"(def (a) (seq [1] (b))) (def (b) (seq [2] (a))) (a)", "[1,2,1,2,1,2,1,2]"},
  });
}

TEST(Language, TailCallsNeedNoStack) {
  EXPECT_EQ(eval("(def (sum n total) (if (= n 0) total (sum (- n 1) (+ total n)))) (sum 300000 0)", 1,
                 {.patience_seconds = 60}),
            "45000150000");
}

TEST(Language, FractionsStayExact) {
  expect_values({
      {"[(+ 1/3 1/6) (* 2 3/2) (/ 1/2 3) (- 1/4) (mod 7/2 1) (* 1/2 0.5) (/ 1 4) (max 1/3 0)]",
       R"(["1/2","3","1/6","-1/4","1/2",0.25,0.25,"1/3"])"},
      {"(map (fn (x) (* x 1/2)) [1 2])", R"(["1/2","1"])"},
      {"[(= 1/2 0.5) (< 1/3 1/2) (= 1 1.0)]", "[true,true,true]"},
  });
  expect_faults({{"(* 1/9000000000 1/9000000001)", "1:1", "overflows"}});
}

TEST(Language, ImportsBringDefinitionsAndAValue) {
  const Playing how{.files = {{"a", "(import \"b\") (def (twice x) (* two x)) 9"},
                              {"b", "(def two 2)"},
                              {"loop", "(import \"loop\")"},
                              {"bad", "\n(sin)"}}};
  expect_values({{"(import \"a\") (def two 3) [(twice two) (import \"a\")]", "[6,9]"}}, 8, how);
  expect_faults({{"(import \"loop\")", "loop:1:1", "imports itself"},
                 {"(import \"bad\")", "bad:2:1", "takes 1 argument"},
                 {" (import \"none\")", "1:2", "no file"}},
                how);
}

TEST(Language, MistakesNameTheirCauseAndPlace) {
  expect_faults({
      {"(* 0.2\n   (sien 440))", "2:5", "unknown name \"sien\"; did you mean \"sine\"?"},
      {"(fn (pitch) pich)", "1:13", "did you mean \"pitch\"?"},
      {"(fn () (sine \"high\"))", "1:14",
       "expected a number or a stream for `hz`, but got the string \"high\""},
      {"(let ((x \"high\")) (sine x))", "1:19", "for `hz`, but got the string"},
      {"(take 3)", "1:1", "take takes 2 arguments, but got 1: expected (take n s)"},
      {"(lowpass 1 (noise) {qq 2})", "1:24", "did you mean \"q\"?"},
      {"(lowpass 1 (noise) 2)", "1:1", "takes 2 arguments, but got 3"},
      {"(def (f x) x) (fn () (f))", "1:22", "f takes 1 argument, but got 0"},
      {"(let ((f 1)) (f))", "1:14", "expected a function to call, but got the number 1"},
      {"(def a (+ a 1)) a", "1:11", "a is defined by itself"},
      {"(get \"frq\" {freq 1 dur 2})", "1:1", "no field \"frq\" in this record; it has freq, dur"},
      {"(if (sine 1) 1 2)", "1:1", "`select`"},
      {"(take -1 (count))", "1:1", "0 or more for `n`"},
      {"(fn () (sample \"gone.wav\"))", "1:16", "no such sound"},
      {R"(["mul", 1, ["sien", 440]])", "at /2", "did you mean"},
  });
}

TEST(Language, ListsRecordsAndStrings) {
  expect_values({
      {"[(length [1 2]) (length \"\u00e9a\") (length (take 70000 (noise))) (first (count 3)) (last [1 2]) "
       "(is-empty [])]",
       "[2,2,70000,3,2,true]"},
      {"[(append [1] (take 2 (count))) (rotate -1 [1 2 3]) (sort [3 1 2]) (reverse [1 2])]",
       "[[1,0,1],[3,1,2],[1,2,3],[2,1]]"},
      {"(sort-by (fn (x) (mod x 2)) [3 2 1 4])", "[2,4,3,1]"},
      {"[(index-of [1] [0 [1]]) (contains 3 [1]) (contains \"b\" \"abc\") (sum [1 2]) (apply max [1 3 2])]",
       "[1,false,true,3,3]"},
      {"[(put \"b\" 2 {a 1}) (put 0 5 [1 2]) (without \"a\" {a 1}) (keys {a 1}) (values {a 1}) (get-or \"z\" "
       "0 {})]",
       R"([{"a":1,"b":2},[5,2],{},["a"],[1],0])"},
      {"[(str \"a\" 1.5 1/2 [1]) (split \",\" \"a,,b\") (replace \"a\" \"\\\"\" \"banal\") (reverse "
       "\"a\u00e9\")]",
       "[\"a1.51/2[1]\",[\"a\",\"\",\"b\"],\"b\\\"n\\\"l\",\"\u00e9a\"]"},
      {"[(substring 1 3 \"\u00e9abc\") (upper \"a1\") (number \" 4e2\") (char-codes \"a\u20ac\")]",
       R"(["ab","A1",400,[97,8364]])"},
  });
}

}  // namespace
}  // namespace runnel::tests
