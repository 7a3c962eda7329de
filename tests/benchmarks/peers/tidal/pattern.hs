{-# LANGUAGE OverloadedStrings #-}
-- workloads/pattern.json for Tidal. Prints the number of onsets in so many cycles, queried one at a time.
import qualified Data.Map.Strict as Map
import Data.List (foldl')
import Sound.Tidal.Context
import System.Environment (getArgs)

workload :: ControlPattern
workload = stack
  [ every 4 (fast 2) $ s "[kick(<3 5>,8), ~ snare:1 ~ [snare:2 <~ snare>]]" # gain "1 0.75 0.875 0.75"
  , jux rev $ s "hat*16" # speed "{1 1.5 2}%8"
  , note (off (1 / 8) (|+ 12) $ iter 4 "0 [3 7] <5 10> [7 3 0]" |+ "<48 53 55>") # s "lead"
      # cutoff "400 800 1600 3200"
  , every 3 rev $ chop 8 $ s "loop:1"
  ]

-- Forces each event's end and controls, which a lazy count would never compute.
onsetsIn :: Time -> Int
onsetsIn c = foldl' count 0 $ filter eventHasOnset $ queryArc workload (Arc c (c + 1))
  where count total e = wholeStop e `seq` Map.foldl' (flip seq) () (value e) `seq` total + 1

main :: IO ()
main = do
  [cycles] <- getArgs
  print $ foldl' (+) 0 [onsetsIn (fromInteger c) | c <- [0 .. read cycles - 1]]
