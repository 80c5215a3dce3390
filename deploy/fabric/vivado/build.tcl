# From the generated Verilog to a bitstream. Everything is read from, and written to, this file's folder.
#   vivado -mode batch -source build.tcl -tclargs chords|notes|paper zybo|zybo-z7

set here [file dirname [file normalize [info script]]]
lassign $argv design board
if {$design ni {chords notes paper} || $board ni {zybo zybo-z7}} {
    error "give a design and a board: -tclargs chords|notes|paper zybo|zybo-z7"
}
set result [file join $here $design-$board]

create_project -force sheetgen $result.project -part xc7z010clg400-1
add_files [list [file join $here $design.v]]
add_files -fileset constrs_1 [list [file join $here $board.xdc] [file join $here common.xdc]]
if {$design eq "chords"} {
    source [file join $here processor.tcl]
}
set_property top sheetgen_top [current_fileset]

launch_runs impl_1 -to_step write_bitstream
wait_on_run impl_1
set run [get_runs impl_1]
if {[get_property PROGRESS $run] ne "100%"} {
    error "the build failed; see runme.log under $result.project"
}
open_run impl_1
report_utilization -file $result-size.txt
report_timing_summary -file $result-timing.txt
if {[get_property STATS.WNS $run] < 0 || [get_property STATS.WHS $run] < 0} {
    error "timing is not met; see $result-timing.txt"
}

file copy -force [file join [get_property DIRECTORY $run] sheetgen_top.bit] $result.bit
if {$design eq "chords"} {
    write_hw_platform -fixed -include_bit -force $result.xsa
}
puts "wrote $result.bit"
