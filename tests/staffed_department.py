"""A synthetic department whose instructors were chosen by hand, not very well."""

import soft_tt
from soft_tt.errors import Findings
from soft_tt.formats.json_files import write_solution
from soft_tt.formats.timetables import load_timetable
from soft_tt.model.solution import Run
from soft_tt.solver.options import Options
from soft_tt.verdict import conclude
from tests.helpers import write_tables


def write_department(folder, solution):
    write_tables(
        folder,
        courses="""
            course,instructor,load,days,lessons
            CS1,,1,,1x60
            CS2,,1,,1x60
            DB,T3 or T4,1,,2x60
            ETHICS,T1,1,,1x60
            NET,,1,,1x60
            PROJECT,,0.5,TBA,
            """,
        teaching="""
            instructor,course,penalty
            T1,CS1,0
            T1,CS2,2
            T2,CS1,1
            T2,CS2,0
            T2,NET,0
            T2,PROJECT,0
            T3,CS2,0
            T3,PROJECT,3
            T4,CS1,0
            """,
        instructors="instructor,min_load,max_load,penalty\nT1,1,2,\nT2,1,2,\nT3,,2,\nT4,1,,1\n",
        preferences="instructor,days,penalty\nT2,Mon,4\nT3,Tue,prohibited\n",
        settings="[weights]\nunstaffed = 20\n",
        timetable="""
            class,days,start,instructor
            CS1,Mon,09:00,T2
            CS2,Tue,09:00,T1
            DB#1,Wed,09:00,T3
            DB#2,Thu,09:00,T3
            ETHICS,Wed,11:00,T1
            NET,Mon,09:00,
            PROJECT,,,T2
            """,
    )
    problem = soft_tt.load(folder)
    timetable = load_timetable(folder / "timetable.csv", problem, Findings(), folder)
    report = conclude(problem, timetable, Options(), "feasible", 0, [], Run(method="given"))
    solution.write_bytes(write_solution(report.solution))
