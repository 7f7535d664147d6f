import "./acknowledge-alarm";
import "./alarm";
import "./create-monitor";
import "./delete-monitor";
import "./monitor";
import "./update-monitor";
