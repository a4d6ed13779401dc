"""Synthetic exports in the shapes of student systems, and in other languages. None needs a flag."""
# ruff: noqa: E501 (the rows stand as they would in a file)

import pytest

from tests.importing.exports import Imported

EXPORTS = {
    "banner search": (
        """
        Select,CRN,Subj,Crse,Sec,Cmp,Cred,Title,Days,Time,Cap,Act,Rem,Instructor,Date (MM/DD),Location
        C,10231,ART,101,001,M,3,Drawing,MW,09:30 am-10:45 am,20,18,2,Ann Lee (P),08/26-12/13,FA 210
        ,,,,,,,,F,01:00 pm-03:50 pm,,,,Ann Lee (P),08/26-12/13,FA 12
        SR,10232,BIO,101,001,M,4,Cells,TR,11:00 am-12:15 pm,40,35,5,"Bo Ray (P), Cy Fox",08/26-10/11,SCI 1
        SR,10233,BIO,102,001,M,4,Genes,TR,11:00 am-12:15 pm,40,31,9,Di Orr (P),10/14-12/13,SCI 1
        SR,10234,BIO,499,001,M,4,Thesis,,TBA,5,1,4,TBA,08/26-12/13,TBA
        """,
        "ART 101 | Fri 13:00-15:50 in FA 12 | Ann Lee | 18",
        "ART 101 | Mon Wed 09:30-10:45 in FA 210 | Ann Lee | 18",
        "BIO 101 | Tue Thu 11:00-12:15 weeks 1-7 in SCI 1 | Bo Ray; Cy Fox | 35",
        "BIO 102 | Tue Thu 11:00-12:15 weeks 8-16 in SCI 1 | Di Orr | 31",
    ),
    "banner tables": (
        "SSBSECT_TERM_CODE,SSBSECT_CRN,SSBSECT_SUBJ_CODE,SSBSECT_CRSE_NUMB,SSBSECT_SEQ_NUMB,SSBSECT_SSTS_CODE,"
        "SSBSECT_ENRL,SSRMEET_BEGIN_TIME,SSRMEET_END_TIME,SSRMEET_BLDG_CODE,SSRMEET_ROOM_CODE,SSRMEET_MON_DAY,"
        "SSRMEET_TUE_DAY,SSRMEET_WED_DAY,SSRMEET_THU_DAY,SSRMEET_FRI_DAY,SSRMEET_START_DATE,SSRMEET_END_DATE\n"
        "202710,10231,ART,101,01,A,18,0930,1045,FA,210,M,,W,,,11-JAN-27,30-APR-27\n"
        "202710,10232,BIO,101,01,A,35,1300,1415,SCI,210,,T,,R,,11-JAN-27,30-APR-27\n"
        "202710,10233,BIO,101,02,C,0,800,915,SCI,210,,T,,R,,11-JAN-27,30-APR-27\n",
        "ART 101 | Mon Wed 09:30-10:45 in FA 210 | 18",
        "BIO 101 | Tue Thu 13:00-14:15 in SCI 210 | 35",
    ),
    "workday": (
        "Course Section,Academic Period,Section Status,Instructional Format,Delivery Mode,Meeting Patterns,"
        "Instructors,Enrolled/Capacity,Start Date,End Date\n"
        'CS 1101-A01 - Programming,Fall 2027,Open,Lecture,In-Person,"Mon/Wed | 9:00 AM - 9:50 AM | Hall 2\n\n'
        'Fri | 1:00 PM - 2:50 PM | Lab 1","Ann Lee\n\nBo Ray",28/30,8/23/2027,12/10/2027\n'
        "CS 2102-B01 - Objects,Fall 2027,Closed,Lecture,In-Person,M-T-R-F | 10:00 AM - 10:50 AM | Hall 2,"
        "Cy Fox,30/30,8/23/2027,12/10/2027\n"
        "CS 3000-X01 - Ethics,Fall 2027,Open,Lecture,Online,,Cy Fox,3/30,8/23/2027,12/10/2027\n"
        "CS 3001-A01 - Gone,Fall 2027,Canceled,Lecture,In-Person,W | 3:00 PM - 4:00 PM | Hall 2,,0/30,,\n",
        "CS 1101 | Fri 13:00-14:50 in Lab 1 | Ann Lee; Bo Ray | 28",
        "CS 1101 | Mon Wed 09:00-09:50 in Hall 2 | Ann Lee; Bo Ray | 28",
        "CS 2102 | Mon Tue Thu Fri 10:00-10:50 in Hall 2 | Cy Fox | 30",
    ),
    "workday with dates in the pattern": (
        "Section,Meeting Patterns,Instructor\n"
        'MATH_V 100-101 - Calculus,"2027-01-11 - 2027-02-12 | Mon Wed | 9:00 a.m. - 10:00 a.m. | LSK-200\n\n'
        '2027-02-22 - 2027-04-09 | Mon Wed | 9:00 a.m. - 10:00 a.m. | LSK-200",Ann Lee\n'
        "PHYS_V 101-L1A - Waves,2027-01-11 - 2027-04-09 | Tue | 2:00 p.m. - 5:00 p.m. | HEBB-30,Bo Ray\n",
        "MATH_V 100 | Mon Wed 09:00-10:00 weeks 1-5;7-13 in LSK-200 | Ann Lee",
        "PHYS_V 101 | Tue 14:00-17:00 in HEBB-30 | Bo Ray",
    ),
    "peoplesoft search": (
        """
        Course,Class,Section,Days & Times,Room,Instructor,Meeting Dates,Status
        ECON 10,4101,01-LEC,TuTh 11:00AM - 12:15PM,Gates 100,"Lee,Ann",01/11/2027 - 04/30/2027,Open
        ECON 10,4102,02-DIS,"Mo 9:00AM - 9:50AM
        We 2:00PM - 2:50PM","Gates 1
        Gates 2","Ray,Bo
        Fox,Cy","01/11/2027 - 04/30/2027
        01/11/2027 - 03/05/2027",Closed
        ECON 99,4103,01-IND,ARRANGED,TBA,Staff,01/11/2027 - 04/30/2027,Open
        ECON 20,4104,01-LEC,MoWeFr 12:00PM - 12:50PM,Online,Staff,01/11/2027 - 04/30/2027,Open
        """,
        "ECON 10 | Mon 09:00-09:50 in Gates 1 | Ray,Bo; Fox,Cy",
        "ECON 10 | Tue Thu 11:00-12:15 in Gates 100 | Lee,Ann",
        "ECON 10 | Wed 14:00-14:50 weeks 1-8 in Gates 2 | Ray,Bo; Fox,Cy",
        "ECON 20 | Mon Wed Fri 12:00-12:50",
    ),
    "peoplesoft query": (
        """
        Term,Subject,Catalog,Section,Class Nbr,Descr,Facil ID,Mtg Start,Mtg End,Mon,Tues,Wed,Thurs,Fri,Last,First Name,Tot Enrl,Cap Enrl,Class Stat
        2271,HIS,101,01,1001,Rome,OLD101,15:00:00 P,16:15:00 P,N,Y,N,Y,N,Lee,Ann,22,30,A
        2271,HIS,101,01,1001,Rome,OLD101,15:00:00 P,16:15:00 P,N,Y,N,Y,N,Ray,Bo,22,30,A
        2271,HIS,102,01,1002,Gaul,OLD101,09:00:00 A,09:50:00 A,Y,N,Y,N,Y,Ray,Bo,12,30,A
        2271,HIS,103,01,1003,Goths,OLD101,09:00:00 A,09:50:00 A,Y,N,Y,N,Y,Ray,Bo,0,30,X
        2271,HIS,104,01,1004,Huns,,00:00:00 A,00:00:00 A,N,N,N,N,N,Ray,Bo,2,30,A
        """,
        "HIS 101 | Tue Thu 15:00-16:15 in OLD101 | Lee, Ann; Ray, Bo | 22",
        "HIS 102 | Mon Wed Fri 09:00-09:50 in OLD101 | Ray, Bo | 12",
    ),
    "colleague's meeting information": (
        "Section Name,Title,Meeting Information,Faculty,Available/Capacity\n"
        'ENG-101-01,Writing,"08/23/2027-12/10/2027 Lecture Monday, Wednesday 09:00AM - 10:15AM, Old Main, Room 12",'
        "A. Lee,3 / 20\n"
        'ENG-102-01,Poems,"08/23/2027-10/15/2027 Lecture Tuesday 06:00PM - 08:45PM, Old Main, Room 14",'
        "B. Ray,5 / 20\n",
        "ENG-101 | Mon Wed 09:00-10:15 in Old Main, Room 12 | A. Lee | 20",
        "ENG-102 | Tue 18:00-20:45 weeks 1-8 in Old Main, Room 14 | B. Ray | 20",
    ),
    "several patterns on one line": (
        """
        Course,Section,Schedule,Location,Teacher
        CHM 110,A,MWF 9:00-9:50; Th 1:00-3:50,SCI 1; SCI 20,Lee
        CHM 120,A,"T TH 11:00-12:15, F 2:00-2:50",SCI 1,Ray
        """,
        "CHM 110 | Mon Wed Fri 09:00-09:50 in SCI 1 | Lee",
        "CHM 110 | Thu 13:00-15:50 in SCI 20 | Lee",
        "CHM 120 | Fri 14:00-14:50 in SCI 1 | Ray",
        "CHM 120 | Tue Thu 11:00-12:15 in SCI 1 | Ray",
    ),
    "british": (
        """
        Activity Name,Module,Activity Type,Scheduled Day,Scheduled Start Time,Duration,Teaching Weeks,Allocated Location Name,Allocated Staff Name,Student Sets,Planned Size
        CS1001/LEC/01,CS1001,Lecture,Monday,9:00,2:00,"1-5, 7-11",Main LT,"Lee, Ann",CS-Y1;SE-Y1,120
        CS1001/TUT/01,CS1001,Tutorial,Tuesday,14:00,1:00,2-11,G.01,"Ray, Bo",CS-Y1,60
        CS1001/TUT/02,CS1001,Tutorial,Tuesday,15:00,1:00,2-11,G.01,"Ray, Bo",SE-Y1,60
        """,
        "CS1001 | Mon 09:00-11:00 weeks 1-5;7-11 in Main LT | Lee, Ann | CS-Y1; SE-Y1 | 120",
        "CS1001 | Tue 14:00-15:00 weeks 2-11 in G.01 | Ray, Bo | CS-Y1 | 60",
        "CS1001 | Tue 15:00-16:00 weeks 2-11 in G.01 | Ray, Bo | SE-Y1 | 60",
    ),
    "german": (
        """
        sep=;
        Semester;LV-Nr.;Veranstaltung;Art;Tag;von;bis;Rhythmus;Beginn;Ende;Raum;Dozent/in;Studiengruppe;Teilnehmer
        WS 27/28;4711;Analysis I;Vorlesung;Mo;08:15;09:45;wöchentlich;11.10.2027;04.02.2028;HS 1;Müller, Eva;MA-1;120
        WS 27/28;4711;Analysis I;Vorlesung;Do;10:15;11:45;wöchentlich;11.10.2027;04.02.2028;HS 1;Müller, Eva;MA-1;120
        WS 27/28;4712;Algebra;Übung;Di;14:15;15:45;14-täglich;12.10.2027;23.11.2027;SR 2;N.N.;MA-1;25
        WS 27/28;4713;Logik;Seminar;Mi;14:15;15:45;Einzeltermin;20.10.2027;20.10.2027;SR 2;Roth, Jan;MA-3;12
        """,
        "4711 | Mon 08:15-09:45 in HS 1 | Müller, Eva | MA-1 | 120",
        "4711 | Thu 10:15-11:45 in HS 1 | Müller, Eva | MA-1 | 120",
        "4712 | Tue 14:15-15:45 weeks 1;3;5;7 in SR 2 | MA-1 | 25",
        "4713 | Wed 14:15-15:45 weeks 2 in SR 2 | Roth, Jan | MA-3 | 12",
    ),
    "spanish": (
        """
        Código;Asignatura;Grupo;Día;Hora inicio;Hora fin;Aula;Profesor;Matriculados;Estado
        2101;Cálculo;A;Lunes;9:00;11:00;1.1;García López, Ana;55;Activa
        2101;Cálculo;A;Miércoles;9:00;10:00;1.1;García López, Ana;55;Activa
        2101;Cálculo;B;Martes;16:00;18:00;1.2;Ruiz Gil, Luis;40;Activa
        2102;Física;A;Jueves;9:00;11:00;1.1;Ruiz Gil, Luis;0;Anulada
        """,
        "2101 | Mon 09:00-11:00 in 1.1 | García López, Ana | 55",
        "2101 | Tue 16:00-18:00 in 1.2 | Ruiz Gil, Luis | 40",
        "2101 | Wed 09:00-10:00 in 1.1 | García López, Ana | 55",
    ),
    "spanish letters": (
        """
        NRC,Materia,Días,Horario,Salón,Docente,Cupo
        50011,Cálculo,L X,09:00 a 10:30,A-1,Ana Gil,30
        50012,Física,M J,11:00 a 12:30,A-1,Luis Paz,30
        50013,Química,V,08:00 a 11:00,A-2,Luis Paz,20
        """,
        "Cálculo | Mon Wed 09:00-10:30 in A-1 | Ana Gil | 30",
        "Física | Tue Thu 11:00-12:30 in A-1 | Luis Paz | 30",
        "Química | Fri 08:00-11:00 in A-2 | Luis Paz | 20",
    ),
    "french, a row for each date": (
        """
        Date;Heure de début;Durée;Matière;Type;Enseignant;Salle;Groupes;Effectif
        lundi 6 septembre 2027;8h30;1h30;Droit civil;CM;DUPONT Léa;Amphi A;L1-A, L1-B;200
        lundi 13 septembre 2027;8h30;1h30;Droit civil;CM;DUPONT Léa;Amphi A;L1-A, L1-B;200
        lundi 27 septembre 2027;8h30;1h30;Droit civil;CM;DUPONT Léa;Amphi A;L1-A, L1-B;200
        mardi 5 octobre 2027;14h;2h;Droit civil;TD;MARTIN Luc;B12;L1-A;30
        """,
        "Droit civil | Mon 08:30-10:00 weeks 1-2;4 in Amphi A | DUPONT Léa | L1-A; L1-B | 200",
        "Droit civil | Tue 14:00-16:00 weeks 5 in B12 | MARTIN Luc | L1-A | 30",
    ),
    "timestamps": (
        """
        Start,End,Course code,Activity,Location,Staff,Student group
        2027-01-11T09:00:00,2027-01-11T10:30:00,LAW1,Lecture,R1,Lee,Y1
        2027-01-18T09:00:00,2027-01-18T10:30:00,LAW1,Lecture,R1,Lee,Y1
        2027-01-18T09:00:00,2027-01-18T10:30:00,LAW1,Lecture,R1,Lee,Y2
        2027-01-25T09:00:00,2027-01-25T10:30:00,LAW1,Lecture,R2,Lee,Y1
        """,
        "LAW1 | Mon 09:00-10:30 weeks 1 in R1 | Lee | Y1",
        "LAW1 | Mon 09:00-10:30 weeks 2 in R1 | Lee | Y1; Y2",
        "LAW1 | Mon 09:00-10:30 weeks 3 in R2 | Lee | Y1",
    ),
    "a calendar's first and last date": (
        """
        Begin date,Begin time,End date,End time,Course,Room,Teacher
        2027-01-11,10:15,2027-01-11,12:00,TDA 101,EA,Lund
        2027-01-14,13:15,2027-01-14,15:00,TDA 101,EB,Lund
        2027-01-18,10:15,2027-01-18,12:00,TDA 101,EA,Lund
        """,
        "TDA 101 | Mon 10:15-12:00 in EA | Lund",
        "TDA 101 | Thu 13:15-15:00 weeks 1 in EB | Lund",
    ),
    "italian": (
        """
        Insegnamento;Giorno;Orario;Aula;Docente
        Analisi 1;lunedì;09.00-11.00;Aula Magna;Rossi Mario
        Fisica;mercoledì;14.30-16.30;B2;Bianchi Anna
        """,
        "Analisi 1 | Mon 09:00-11:00 in Aula Magna | Rossi Mario",
        "Fisica | Wed 14:30-16:30 in B2 | Bianchi Anna",
    ),
    "brazilian": (
        """
        Disciplina,Turma,Horário,Sala,Professor,Vagas
        Cálculo I,A,Seg 08:00-10:00 Qua 08:00-10:00,101,Ana Reis,40
        Física I,B,Ter e Qui 14:00 às 16:00,102,Rui Melo,35
        """,
        "Cálculo I | Mon 08:00-10:00 in 101 | Ana Reis | 40",
        "Cálculo I | Wed 08:00-10:00 in 101 | Ana Reis | 40",
        "Física I | Tue Thu 14:00-16:00 in 102 | Rui Melo | 35",
    ),
    "polish": (
        """
        Przedmiot;Dzień;Od;Do;Tydzień;Sala;Prowadzący;Grupa
        Analiza;poniedziałek;8:00;9:30;nieparzysty;101;dr Nowak;INF-1a
        Algebra;poniedziałek;8:00;9:30;parzysty;101;dr Lis;INF-1a
        Logika;środa;12:00;13:30;;102;dr Lis;INF-1a
        """,
        "Algebra | Mon 08:00-09:30 weeks 2;4;6;8;10;12;14 in 101 | dr Lis | INF-1a",
        "Analiza | Mon 08:00-09:30 weeks 1;3;5;7;9;11;13 in 101 | dr Nowak | INF-1a",
        "Logika | Wed 12:00-13:30 in 102 | dr Lis | INF-1a",
    ),
    "a column for each day": (
        """
        Course,Instructor,Room,Monday,Tuesday,Wednesday
        ART 1,Lee,R1,9:00-10:00,,13:00-15:00
        ART 2,Ray,R2,,10:00-11:00,
        """,
        "ART 1 | Mon 09:00-10:00 in R1 | Lee",
        "ART 1 | Wed 13:00-15:00 in R1 | Lee",
        "ART 2 | Tue 10:00-11:00 in R2 | Ray",
    ),
    "a lab in columns of its own": (
        """
        Course,Section,Days,Start,End,Room,Lab Days,Lab Start,Lab End,Lab Room,Instructor
        BIO 101,1,MW,9:00,9:50,R1,F,13:00,15:50,L1,Lee
        BIO 102,1,TR,9:00,10:15,R1,,,,,Ray
        """,
        "BIO 101 | Fri 13:00-15:50 in L1 | Lee",
        "BIO 101 | Mon Wed 09:00-09:50 in R1 | Lee",
        "BIO 102 | Tue Thu 09:00-10:15 in R1 | Ray",
    ),
    "halves in words": (
        """
        Session,Course,Days 1,Time 1,Room 1,Days 2,Time 2,Room 2
        First 8 Weeks,ART 1,MW,9-9:50a,R1,F,1-2:15p,
        Second 8 Weeks,ART 2,MW,9-9:50a,R1,,,
        """,
        "ART 1 | Fri 13:00-14:15 weeks 1-8",
        "ART 1 | Mon Wed 09:00-09:50 weeks 1-8 in R1",
        "ART 2 | Mon Wed 09:00-09:50 weeks 9-16 in R1",
    ),
    "a spreadsheet's numbers": (
        """
        course_id,day_of_week,start_time,end_time,room_id,teacher_id,start_date,end_date
        c1,0,0.375,0.416666667,r1,t1,46398,46507
        c2,4,0.5,0.541666667,r1,t1,46398,46440
        """,
        "c1 | Mon 09:00-10:00 in r1 | t1",
        "c2 | Fri 12:00-13:00 weeks 1-6 in r1 | t1",
    ),
    "cohorts named like sections": (
        """
        Course,Group,Day,Start,End
        ART 1,G1,Mon,11:00,12:15
        ART 2,G1,Mon,12:30,1:45
        """,
        "ART 1 | Mon 11:00-12:15 | G1",
        "ART 2 | Mon 12:30-13:45 | G1",
    ),
    "japanese": (
        """
        科目,曜日,開始,終了,教室,教員
        数学,月,9:00,10:30,101,田中
        物理,水,10:40,12:10,102,佐藤
        """,
        "数学 | Mon 09:00-10:30 in 101 | 田中",
        "物理 | Wed 10:40-12:10 in 102 | 佐藤",
    ),
    "times on a database's epoch": (
        """
        Course,Days,Start Time,End Time,Room,Start Date,End Date
        A 1,MW,1/1/1900 9:00:00 AM,1/1/1900 9:50:00 AM,R1,1/11/2027 12:00:00 AM,4/30/2027 12:00:00 AM
        A 2,TR,1/1/1900 1:00:00 PM,1/1/1900 2:15:00 PM,R1,1/11/2027 12:00:00 AM,3/5/2027 12:00:00 AM
        """,
        "A 1 | Mon Wed 09:00-09:50 in R1",
        "A 2 | Tue Thu 13:00-14:15 weeks 1-8 in R1",
    ),
    "peoplesoft's own times and names": (
        """
        Subject,Catalog,Section,Pat,Mtg Start,Mtg End,Facil ID,Name,Tot Enrl
        A,101,1,MW,09.00.00.000000,09.50.00.000000,R1,"Lee,Ann",4
        A,102,1,TR,13.00.00.000000,14.15.00.000000,R1,"Ray,Bo",7
        """,
        "A 101 | Mon Wed 09:00-09:50 in R1 | Lee,Ann | 4",
        "A 102 | Tue Thu 13:00-14:15 in R1 | Ray,Bo | 7",
    ),
    "courseleaf": (
        """
        CLSS ID,Term,Term Code,Department Code,Subject Code,Catalog Number,Course,Section #,Course Title,Section Type,Meeting Pattern,Instructor,Room,Status,Session,Campus,Inst. Method,Enrollment,Maximum Enrollment,Cross-listings
        11,Fall 2027,2278,BIO,BIO,101,BIO 101,001,Cells,Lecture,MW 9am-10:15am,"Lee, Ann (123) [Primary, 100%]",Sci 101,Active,Regular,Main,P,20,30,Also CHM 101-001
        12,Fall 2027,2278,BIO,CHM,101,CHM 101,001,Cells,Lecture,MW 9am-10:15am,"Lee, Ann (123) [Primary, 50%]; Ray, Bo (456) [Secondary, 50%]",Sci 101,Active,Regular,Main,P,5,30,See BIO 101-001
        13,Fall 2027,2278,BIO,BIO,102,BIO 102,001,Genes,Lecture,TTh 12:30pm-1:45pm; F 1pm-2pm,Staff [Primary],General Assignment Room,Active,Regular,Main,P,20,30,
        14,Fall 2027,2278,BIO,BIO,103,BIO 103,001,Web,Lecture,Does Not Meet,Staff [Primary],No Meeting Pattern,Active,Regular,Main,O,20,30,
        """,
        "BIO 101 | Mon Wed 09:00-10:15 in Sci 101 | Lee, Ann | 20",
        "BIO 102 | Fri 13:00-14:00 | 20",
        "BIO 102 | Tue Thu 12:30-13:45 | 20",
        "CHM 101 | Mon Wed 09:00-10:15 in Sci 101 | Lee, Ann; Ray, Bo | 5",
    ),
    "banner's labelled cell": (
        """
        Title,Subject Description,Course Number,Section,Hours,CRN,Term,Instructor,Meeting Times,Campus,Status
        Cells,Biology,101,01,3,10001,Fall 2027,"Lee, Ann (Primary)","Monday,Wednesday 09:00 AM - 10:15 AM Type: Class Building: Science Room: 101 Start Date: 08/23/2027 End Date: 12/10/2027",Main,5 of 30 seats remain.
        Atoms,Chemistry,101,01,3,10002,Fall 2027,"Ray, Bo (Primary)","Tuesday 01:00 PM - 03:15 PM Type: Class Building: Science Room: 102 Start Date: 08/23/2027 End Date: 10/15/2027",Main,FULL
        """,
        "Biology 101 | Mon Wed 09:00-10:15 in Science 101 | Lee, Ann",
        "Chemistry 101 | Tue 13:00-15:15 weeks 1-8 in Science 102 | Ray, Bo",
    ),
    "jenzabar": (
        """
        YR_CDE,TRM_CDE,CRS_CDE,CRS_TITLE,MONDAY_CDE,TUESDAY_CDE,WEDNESDAY_CDE,THURSDAY_CDE,FRIDAY_CDE,BEGIN_TIM,END_TIM,BLDG_CDE,ROOM_CDE,PROFESSOR_ID_NUM,CRS_ENROLLMENT,BEGIN_DTE,END_DTE
        2027,FA,BIO  101 A,Cells,M,,W,,F,9:00 AM,9:50 AM,SCI,101,55,20,8/23/2027,12/10/2027
        2027,FA,BIO  102 A,Genes,,T,,R,,9:00 AM,10:15 AM,SCI,101,56,20,8/23/2027,10/10/2027
        """,
        "BIO 101 | Mon Wed Fri 09:00-09:50 in SCI 101 | 55 | 20",
        "BIO 102 | Tue Thu 09:00-10:15 weeks 1-7 in SCI 101 | 56 | 20",
    ),
    "days by their ordinals": (
        """
        Ano;Semestre;Curso;Unidade Curricular;Tipologia;Turma;Dia;Início;Fim;Sala;Docente
        1;1;LEI;Álgebra;T;1A;2ª feira;09:00;11:00;A1;Rui
        1;1;LEI;Física;TP;1A;3ª feira;09:00;11:00;A1;Ana
        1;1;LEI;Física;TP;1B;6ª feira;09:00;11:00;A1;Ana
        """,
        "Física | Fri 09:00-11:00 in A1 | Ana | 1B",
        "Física | Tue 09:00-11:00 in A1 | Ana | 1A",
        "Álgebra | Mon 09:00-11:00 in A1 | Rui | 1A",
    ),
    "dates in brackets": (
        """
        Course,Meetings,Instructor
        A 1,"MW 9:00-9:50 (1/11-3/5) SCI 1",Lee
        A 2,"MW 9:00-9:50 (3/15-4/30) SCI 1",Ray
        """,
        "A 1 | Mon Wed 09:00-09:50 weeks 1-8 in SCI 1 | Lee",
        "A 2 | Mon Wed 09:00-09:50 weeks 10-16 in SCI 1 | Ray",
    ),
    "under a title, with exams": (
        """
        Synthetic College,,,,,,,
        Run on 3/1/2027 10:42,,,,,,,
        Course ID,Exam Date,Exam Time,Days,Begin,End,Bldg/Room,Instr
        ACC 201 01,5/3/2027,8:00 AM,M W F,1:00 PM,1:50 PM,BUS 1,Lee
        ACC 202 01,5/14/2027,10:00 AM,T R,9:30 AM,10:45 AM,BUS 2,Ray
        """,
        "ACC 201 | Mon Wed Fri 13:00-13:50 in BUS 1 | Lee",
        "ACC 202 | Tue Thu 09:30-10:45 in BUS 2 | Ray",
    ),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_every_meeting_arrives(name):
    text, *meetings = EXPORTS[name]
    imported = Imported(text)
    assert imported.meetings == meetings
    assert imported.faults == []


@pytest.mark.parametrize(
    "texts, flags, days",
    [
        (
            ["M-W-F--", "-T-T---", "..T.T..", "M-F"],
            [],
            ["Mon Wed Fri", "Tue Thu", "Tue Thu", "Mon Tue Wed Thu Fri"],
        ),
        (["M-T-R", "M-R", "T-F"], [], ["Mon Tue Thu", "Mon Thu", "Tue Fri"]),
        (["M-W", "M-R"], [], ["Mon Wed", "Mon Tue Wed Thu"]),
        (["1", "5"], [], ["Mon", "Fri"]),
        (["2", "6"], [], ["Mon", "Fri"]),
        (["1", "5"], ["--monday", 0], ["Tue", "Sat"]),
    ],
)
def test_days_are_judged_by_their_column(texts, flags, days):
    rows = "".join(f"C{number},{text},9:00-9:50\n" for number, text in enumerate(texts))
    meetings = Imported("Course,Days,Time\n" + rows, *flags).meetings
    assert meetings == [f"C{number} | {names} 09:00-09:50" for number, names in enumerate(days)]


def test_weeks_may_be_a_mark_for_each():
    imported = Imported("Module,Day,Time,Weeks\nA,Mon,9:00-9:50,YYYNYYN\nB,Mon,9:00-9:50,0001001\n")
    assert imported.meetings == ["A | Mon 09:00-09:50 weeks 1-3;5-6", "B | Mon 09:00-09:50 weeks 4;7"]
