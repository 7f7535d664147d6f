import "./add-model-version";
import "./create-named-model";
import "./delete-named-model";
import "./named-model";
import "./promote-model-version";
import "./roll-back-named-model";
import "./update-named-model";
