/** Small files in the formats of the fields, laid out as their specifications say. The events are made up. */

const quantity = (name: string, value: string | number): string => `<${name}><value>${value}</value></${name}>`;

function origin(id: string, time: string, latitude: number, longitude: number): string {
  const place = quantity("latitude", latitude) + quantity("longitude", longitude) + quantity("depth", 8500);
  return `<origin publicID="${id}">${quantity("time", time)}${place}<type>hypocenter</type></origin>`;
}

export const QUAKEML = `<?xml version="1.0" encoding="UTF-8"?>
<q:quakeml xmlns="http://quakeml.org/xmlns/bed/1.2" xmlns:q="http://quakeml.org/xmlns/quakeml/1.2">
<eventParameters publicID="smi:a/all">
<event publicID="smi:a/1">
  <description><text>Bay &amp; coast</text><type>region name</type></description>
  <pick publicID="smi:a/p">${quantity("time", "2021-03-25T14:05:09Z")}</pick>
  ${origin("smi:a/o1", "2021-03-25T14:04:00Z", 1, 2)}
  ${origin("smi:a/o2", "2021-03-25T14:05:00.25", 40.5, 14.25)}
  <stationMagnitude publicID="smi:a/s">${quantity("mag", 9)}<type>ML</type></stationMagnitude>
  <magnitude publicID="smi:a/m1">${quantity("mag", 2)}<type>Md</type></magnitude>
  <magnitude publicID="smi:a/m2">${quantity("mag", 2.5)}<type>ML</type></magnitude>
  <preferredOriginID> smi:a/o2 </preferredOriginID><preferredMagnitudeID>smi:a/m2</preferredMagnitudeID>
  <type>earthquake</type>
</event>
<event publicID="smi:a/2"><type><![CDATA[quarry blast]]></type>${origin("smi:a/o3", "2021-03-26T01:00:00+01:00", -3, -70)}</event>
</eventParameters>
</q:quakeml>
`;

function activity(name: string, time: string, more = ""): string {
  return `<event><date key="time:timestamp" value="${time}"/><string key="concept:name" value="${name}"/>${more}</event>`;
}

export const XES = `<?xml version="1.0" encoding="UTF-8" ?>
<!-- An event log -->
<log xes.version="1.0" xmlns="http://www.xes-standard.org/">
<global scope="event"><date key="time:timestamp" value="1970-01-01T00:00:00Z"/></global>
<string key="concept:name" value="Help desk"/>
<trace><string key="concept:name" value="A"/><int key="priority" value="2"/>
${activity("open", "2021-03-25T15:05:00.000+01:00", '<string key="org:resource" value="Ann"><string key="concept:name" value="x"/></string>')}
${activity("close", "2021-03-26T09:00:00Z", '<list key="notes"><values><date key="time:timestamp" value="2000-01-01"/></values></list>')}
</trace>
<trace>${activity("open", "2021-03-27T00:00:00Z")}<string key="concept:name" value="B"/></trace>
</log>
`;

export const NDK = `PDEW 2021/03/25 14:05:46.8 -21.76 -173.98 153.2 5.3 5.5 SOME ISLANDS REGION
C202103251405A   B:111  195  40 S:136  279  50 M:  0    0   0 CMT: 1 TRIHD:  1.3
CENTROID:      1.9 0.1 -21.86 0.01 -174.22 0.01 152.1  0.7 FREE S-20210603104822
25  0.700 0.020 -1.300 0.020  0.600 0.020  1.000 0.020  1.300 0.020  0.400 0.020
V10   1.300 45 294  -0.082 35  69  -1.218 24 177   1.259 313 38  159  60 77   54
MLI  1977/01/01 11:33:60.0  30.66  137.06 476.0 5.2 0.0 SOUTH OF SOMEWHERE
B010177C         B:  5   14  45 S:  0    0   0 M:  0    0   0 CMT: 1 BOXHD:  1.8
CENTROID:      4.3 0.7  30.62 0.07  136.80 0.10 476.5  4.8 FREE O-00000000000000
23 -3.200 0.500  8.000 0.800 -4.800 0.900 10.100 1.000 -3.600 0.800  4.000 0.700
V10  13.400 29 354  -1.548 31 104 -11.852 45 230  12.589  33 32 -163 289 81  -59
`;

export const ZMAP = `14.250000\t40.500000\t2021.229\t3\t25\t2.500000\t8.5\t14\t5\t0.25
-70.000000\t-3.000000\t2022.000\t12\t31\tNaN\tNaN\t23\t59\t7
`;

export const SCEDC = `<html><body><h1>Catalog search</h1>
<PRE>
#YYY/MM/DD HH:mm:SS.ss ET GT MAG  M    LAT       LON      DEPTH Q  EVID      NPH NGRM
2021/03/25 14:05:00.25 eq  l 2.17 l   35.22519 -116.32076   5.5 A  <a href="e?id=91">91</a>   20  300
2021/03/26 09:20:28.00 qb  l 0.00 n   34.57112 -116.05280  -0.7 C  92    9    0

# Number of events: 2
</PRE><hr>Made on 2021/04/01</body></html>
`;

export const NCEDC = `Date       Time             Lat       Lon  Depth   Mag Magt  Nst Gap  Clo  RMS  SRC   Event ID
----------------------------------------------------------------------------------------------
2021/03/25 14:05:00.25  38.7698 -120.7726   1.05  3.36   Md   70  61    5 0.08  NC        7100
2021/03/26 22:26:43.00 -55.2140 -129.0000  10.00  6.00   Mw   78          1.07  NEI 2021032620
2021/03/27 16:36:04.23  38.3330 -117.7627   0.63              11 202   4611.48 NCSN      -1069
`;

export const ISC = `International Seismological Centre
DATA_TYPE EVENT_CATALOGUE
--EVENT--|--------------------ORIGIN (PRIME HYPOCENTRE)-------------------|------MAGNITUDES-----...
  EVENTID,TYPE,AUTHOR   ,DATE      ,TIME       ,LAT     ,LON      ,DEPTH,DEPFIX,AUTHOR   ,TYPE  ,MAG
     6113,ke  ,ISC      ,2021-03-25,14:05:00.25, 38.2685,  21.3392, 23.3,      ,ISC      ,mb    , 4.1,ABC      ,ML    , 3.9
     6114,se  ,ATH      ,2021-03-26,18:56:48.00, 37.4711,  22.8639, 28.0,TRUE

STOP
Agencies whose data contributed by 2021-04-01: 2
`;

export const BULLETIN = `DATA_TYPE BULLETIN IMS1.0:short
Event   840001 Some Mountains

   Date       Time        Err   RMS Latitude Longitude  Smaj  Smin  Az Depth   Err Ndef Nsta Gap  mdist  Mdist Qual   Author      OrigID
2021/03/25 14:05:00.25   0.20 1.850  41.0900   44.3100   3.7 2.510   0  11.0d       150  153  21   1.00 120.00 m i ke ISC        1838613
 (#PRIME)
2021/03/25 14:05:03.00               40.9000   44.3000                  33.0                                       uk MOS        1838612

Magnitude  Err Nsta Author      OrigID
MB     4.5          MOS        1838612
mb     5.0 0.1   15 ISC        1838613

Sta     Dist  EvAz Phase        Time      TRes
TIF     0.73  30.0 P*       14:05:44.0     1.1
STOP
`;

export const JAVA_LOG = `2021-03-25 14:05:00,250 INFO [main] started, with 3 workers
2021-03-25 14:05:01,000 ERROR [pool-1] lost the link
java.io.IOException: closed at 2021-03-25 14:05:00,900
\tat org.example.Link.read(Link.java:10)
2021-03-25 14:05:02,500 INFO [main] no ERROR since
`;

export const SYSLOG = `Dec 31 23:59:58 gate sshd[24200]: Failed password for root
Jan  1 00:00:01 gate CRON[7]: (root) CMD (backup)
Dec 31 23:59:59 gate kernel: eth0 is up
Jan  2 08:00:00 gate sshd[24201]: Accepted key
`;

export const ACCESS_LOG = `192.0.2.7 - ann [25/Mar/2021:15:05:00 +0100] "GET /a?b=\\"c\\" HTTP/1.1" 200 1035 "-" "Agent (a, b)"
2001:db8::1 - - [26/Mar/2021:01:53:48 +0000] "-" 408 -
`;

export const GIT_LOG = `commit ${"a1".repeat(20)} (HEAD -> main)
Merge: 1234567 89abcde
Author: Ann Lee <ann@example.org>
Date:   Fri Mar 26 00:05:36 2021 -0700

    Undo a change

    commit ${"c3".repeat(20)}
    Date:   Thu Jan 1 00:00:00 2015 +0000

commit ${"b2".repeat(20)}
Author: Bo <bo@example.org>
Date:   Thu Mar 4 15:05:00 2021 +0100

    Begin
`;
