# GDSPOM (Chung, 2005), for any number of thresholds (Chen, 2007): start with every cell at its slowest, then keep
# speeding up the cell that the most failing paths share. It uses public commands only, so copy it and change it.

proc gdspom {args} {
  set given [parse_flow_args gdspom $args]
  if {$given eq ""} return
  set options [dict merge [dict create vt [get_vts] max_paths 100] $given]
  set vts [lmap vt [get_vts] { if {$vt in [dict get $options vt]} { set vt } else continue }]
  if {[llength $vts] < 2} { error "gdspom: it needs two thresholds or more, and has [llength $vts]. See report_vt_families." }
  if {![llength [get_timing_paths]]} { error "gdspom: no path is constrained. Define a clock and port delays first." }

  group_changes {
    set before [get_design_summary]
    set ladders [gdspom::ladders $vts]

    # However tight the period, the result should be at least as fast as the all-fastest design.
    dict for {cell ladder} $ladders { set_vt [lindex $ladder end] [list $cell] }
    set floor [worst_slack]
    dict for {cell ladder} $ladders { set_vt [lindex $ladder 0] [list $cell] }
    gdspom::repair $ladders $vts $floor [dict get $options max_paths]

    report_comparison [list before $before after [get_design_summary]] {*}[dict get $options report]
  }
  if {[worst_slack] < 0} {
    puts stderr "Warning: the period cannot be met: even with every free cell at its fastest, the slack is [format %.4g $floor]."
  }
}

namespace eval gdspom {
  # For each cell that may change, the thresholds it may take, slowest first.
  proc ladders {vts} {
    set ladders {}
    foreach cell [get_cells -hierarchical -filter {!is_hierarchical && !is_clock_network}] {
      set ladder [lmap vt [get_property $cell available_vts] { if {$vt in $vts} { set vt } else continue }]
      if {[llength $ladder]} { dict set ladders $cell $ladder }
    }
    return $ladders
  }

  proc repair {ladders vts floor max_paths} {
    # From here on, a cell's ladder starts at the threshold it has, and it is dropped when it has no faster one.
    set ladders [dict filter $ladders script {cell ladder} { expr {[llength $ladder] > 1} }]
    for {set swaps 0} {[worst_slack] < 0} {incr swaps} {
      show_progress "gdspom: $swaps swaps, worst slack [format %.4g [worst_slack]]"
      set paths [get_timing_paths -slack_lesser_than 0 -max_paths $max_paths -nworst $max_paths]
      set cells [costliest $paths $ladders $vts]
      if {![llength $cells]} { set cells [best_neighbours [lindex $paths 0] $ladders $floor] }
      if {![llength $cells]} break
      foreach cell $cells {
        set ladder [lrange [dict get $ladders $cell] 1 end]
        set_vt [lindex $ladder 0] [list $cell]
        if {[llength $ladder] > 1} { dict set ladders $cell $ladder } else { dict unset ladders $cell }
      }
    }
    show_progress
  }

  # Of the slowest cells on these paths, the one that most of them cross.
  proc costliest {paths ladders vts} {
    set costs {}
    foreach path $paths {
      foreach cell [get_cells -of_objects $path] { dict incr costs $cell }
    }
    foreach vt $vts {
      set best {}
      set most 0
      dict for {cell cost} $costs {
        if {$cost > $most && [dict exists $ladders $cell] && [lindex [dict get $ladders $cell] 0] eq $vt} {
          set best [list $cell]
          set most $cost
        }
      }
      if {$most} { return $best }
    }
  }

  # A path of fastest cells can still fail, through slow slews on its side inputs or through its loads. Try the cells
  # around it, ring by ring, for the one that helps it most. If none helps alone, they must all go. But once the path
  # is as fast as the all-fastest design, the first ring is the last hope.
  proc best_neighbours {path ladders floor} {
    set endpoint [get_property $path endpoint]
    set slack [get_property $endpoint slack]
    set seen [get_cells -of_objects $path]
    set ring $seen
    while {[llength $ring]} {
      set ring [remove_from_collection [get_cells -leaf -of_objects [get_nets -of_objects $ring]] $seen]
      lappend seen {*}$ring
      set best {}
      foreach cell $ring {
        if {![dict exists $ladders $cell]} continue
        lassign [dict get $ladders $cell] present faster
        set_vt $faster $cell
        if {[get_property $endpoint slack] > $slack} {
          set slack [get_property $endpoint slack]
          set best [list $cell]
        }
        set_vt $present $cell
      }
      if {[llength $best] || $slack >= $floor} { return $best }
    }
    lmap cell $seen { if {[dict exists $ladders $cell]} { set cell } else continue }
  }
}
